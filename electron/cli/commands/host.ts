import { Option } from '@commander-js/extra-typings';
import { DEFAULT_PORT } from '#shared/game/hosting-defaults';
import { MAX_FEE_BPS, RULE_SETS } from '#shared/game/rules';
import { networkOption, requireNode } from '../node-options';
import { wholeNumber } from '../option-values';
import type { Program } from '../program';
import { runnerFor } from '../runner';

export function register(program: Program): void {
  const deploying = runnerFor(program, () => import('../host/deploy'));
  const serving = runnerFor(program, () => import('../host/serve'));

  program
    .command('deploy')
    .description('deploy the token, the escrow and the verifier; the deployer gets all the PKT')
    .option('--rpc <url>', 'your node')
    .addOption(networkOption())
    .requiredOption('--from <address>', 'the account that deploys')
    .option('--token <address>', 'make the escrow for this PKT, and no new token')
    .addOption(
      new Option(
        '--first-escrow',
        'deploy the first escrow, for tables with wallets that know no other',
      ).conflicts('token'),
    )
    .action((options, command) => {
      requireNode(options, command);
      return deploying(({ deploy }, context) => deploy(context, options));
    });

  program
    .command('serve')
    .description('host tables, and print an invite link')
    .option('--rpc <url>', 'your node')
    .addOption(networkOption())
    .requiredOption('--escrow <address>', 'the escrow to play on')
    .requiredOption('--from <address>', 'the host’s account, which must be a key file')
    .option(
      '--port <port>',
      'the port to listen on; 0 takes a free one',
      wholeNumber(0, 65_535),
      DEFAULT_PORT,
    )
    .option('--bind <address>', 'the address to listen on', '127.0.0.1')
    .option('--public-url <url>', 'the ws:// or wss:// address for the invite, if it differs')
    .option('--tls-cert <file>', 'a PEM certificate chain, to serve wss://')
    .option('--tls-key <file>', 'its PEM private key')
    .option('--stakes <pkt...>', 'the stake sizes, separated by spaces (default: 10)')
    .addOption(new Option('--rules <rules...>', 'the rule sets (default: fair)').choices(RULE_SETS))
    .option(
      '--fee <basis-points>',
      'your cut of one stake; 100 is 1% (default: 0)',
      wholeNumber(0, MAX_FEE_BPS),
    )
    .option(
      '--fill-time <seconds>',
      'how long a table waits for players (default: 600)',
      wholeNumber(60, 3300),
    )
    .option(
      '--reveal-window <seconds>',
      'how long players have to reveal (default: 3600)',
      wholeNumber(3600, 604_800),
    )
    .option('--max-tables <count>', 'tables at once (default: 1000)', wholeNumber(1, 100_000))
    .option(
      '--confirmations <blocks>',
      'blocks to wait for (default: 3, or 1 on a dev chain)',
      wholeNumber(1, 1000),
    )
    .action((options, command) => {
      requireNode(options, command);
      if ((options.tlsCert === undefined) !== (options.tlsKey === undefined)) {
        command.error('error: --tls-cert and --tls-key go together');
      }
      return serving(({ serve }, context) => serve(context, options));
    });
}
