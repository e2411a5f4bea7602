import { Option } from '@commander-js/extra-typings';
import { MAX_BOTS } from '#shared/party/rules';
import { namesNode, networkOption } from '../node-options';
import { wholeNumber } from '../option-values';
import type { Program } from '../program';
import { runnerFor } from '../runner';

export function register(program: Program): void {
  const hosting = runnerFor(program, () => import('../party/host'));
  const takingBack = runnerFor(program, () => import('../party/take-back'));
  program
    .command('party')
    .description('host a party for friends, take a seat, and print its invite')
    .addOption(new Option('--practice', 'play for play money').conflicts(['rpc', 'network']))
    .option('--rpc <url>', 'play on your node’s network')
    .addOption(networkOption())
    .option('--stake <pkt>', 'the stake (default: 10)')
    .option('--bots <count>', 'how many empty seats bots may fill', wholeNumber(0, MAX_BOTS))
    .option('--games <count>', 'end after this many games', wholeNumber(1, 1000), 1)
    .option('--from <address>', 'your account (default: the first one; for play money, none)')
    .option('--name <name>', 'what your guests see')
    .option('--greeting <text>', 'the words on the packet')
    .addOption(
      new Option(
        '--take-back',
        'host nothing, and return what is left of earlier parties’ funds',
      ).conflicts('practice'),
    )
    .action((options, command) => {
      if (!options.practice && !namesNode(options))
        command.error('error: give --practice, --network <name> or --rpc <url>');
      return options.takeBack
        ? takingBack(({ takeBackFunds }, context) => takeBackFunds(context, options))
        : hosting(({ host }, context) => host(context, options));
    });
}
