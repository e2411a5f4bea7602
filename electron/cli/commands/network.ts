import { runnerFor } from '../runner';
import { wholeNumber } from '../option-values';
import type { Program } from '../program';

export function register(program: Program): void {
  const run = runnerFor(program, () => import('../network/network'));
  const network = program.command('network').description('Add, list and remove networks');

  network
    .command('add')
    .description('Add the chain that a node is on')
    .argument('<url>', 'the node, over HTTP or WebSocket; - reads it from standard input')
    .option('--name <name>', 'what to call it')
    .option(
      '--confirmations <blocks>',
      'blocks that make a transaction final',
      wholeNumber(1, 1000),
    )
    .option('--explorer <url>', 'its block explorer')
    .action((url, flags) => run(({ add }, context) => add(context, url, flags)));
  network
    .command('list')
    .description('List networks, with any API key masked')
    .option('--check', 'also ask each node how it is')
    .action((flags) => run(({ list }, context) => list(context, flags)));
  network
    .command('remove')
    .description('Remove a network; its tokens and activity are kept')
    .argument('<network>', 'its name, id or chain id')
    .action((name) => run(({ remove }, context) => remove(context, name)));
}
