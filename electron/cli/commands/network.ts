import { runnerFor } from '../runner';
import { wholeNumber } from '../option-values';
import type { Program } from '../program';

const URLS = 'nodes over HTTP or WebSocket; - reads them from standard input, one a line';
const NETWORK = 'its name, id or chain id';
const PUBLIC = 'also use the chain’s public nodes, as spares';

export function register(program: Program): void {
  const run = runnerFor(program, () => import('../network/network'));
  const network = program.command('network').description('Add, list and remove networks');

  network
    .command('add')
    .description('Add a network by name, or the chain that your own nodes are on')
    .argument('<name-or-urls...>', `a name such as base (see \`network list\`), or ${URLS}`)
    .option('--name <name>', 'what to call it')
    .option(
      '--confirmations <blocks>',
      'blocks that make a transaction final',
      wholeNumber(1, 1000),
    )
    .option('--explorer <url>', 'its block explorer')
    .option('--public', PUBLIC)
    .action((sources, flags) => run(({ add }, context) => add(context, sources, flags)));
  network
    .command('add-node')
    .description('Give a network more nodes, on the same chain')
    .argument('<network>', NETWORK)
    .argument('[urls...]', URLS)
    .option('--public', PUBLIC)
    .action((name, urls, flags, command) => {
      if (urls.length === 0 && !flags.public) command.error('error: give a URL, or --public');
      return run(({ addNode }, context) => addNode(context, name, urls, flags));
    });
  network
    .command('remove-node')
    .description('Take a node from a network')
    .argument('<network>', NETWORK)
    .argument('<place>', 'its place in `network list`, from 1', wholeNumber(1, 100))
    .action((name, place) => run(({ removeNode }, context) => removeNode(context, name, place)));
  network
    .command('list')
    .description('List networks, with any API key masked, and the names that can be added')
    .option('--check', 'also ask each node how it is')
    .action((flags) => run(({ list }, context) => list(context, flags)));
  network
    .command('remove')
    .description('Remove a network; its tokens and activity are kept')
    .argument('<network>', NETWORK)
    .action((name) => run(({ remove }, context) => remove(context, name)));
}
