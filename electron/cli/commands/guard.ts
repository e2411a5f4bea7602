import { networkOption } from '../node-options';
import type { Program } from '../program';
import { runnerFor } from '../runner';

export function register(program: Program): void {
  const guard = program
    .command('guard')
    .description('the small gas key that keeps your stakes when a host stalls');
  const run = runnerFor(program, () => import('../game/guard'));
  const onNetwork = (name: string, isDefault = false) =>
    guard
      .command(name, { isDefault })
      .option('--rpc <url>', 'your node (default: the selected network)')
      .addOption(networkOption());

  onNetwork('status', true)
    .description('show its address and its gas')
    .action((options) => run(({ status }, context) => status(context, options)));

  onNetwork('fund')
    .description('give it gas')
    .argument('<amount>', 'in the network’s coin')
    .option('--from <address>', 'the account that pays (default: the first one)')
    .action((amount, options) => run(({ fund }, context) => fund(context, amount, options)));

  onNetwork('empty')
    .description('take its gas back')
    .option('--to <address>', 'one of your accounts (default: the first one)')
    .option('--force', 'even while a game is live')
    .action((options) => run(({ empty }, context) => empty(context, options)));
}
