import { Option } from '@commander-js/extra-typings';
import { RULE_SETS } from '#shared/game/rules';
import { namesNode, networkOption } from '../node-options';
import { wholeNumber } from '../option-values';
import type { Program } from '../program';
import { runnerFor } from '../runner';

export function register(program: Program): void {
  const game = program.command('game').description('play, list and verify pkt.red games');
  const playing = runnerFor(program, () => import('../game/play'));
  const resuming = runnerFor(program, () => import('../game/resume'));
  const listing = runnerFor(program, () => import('../game/list'));
  const verifying = runnerFor(program, () => import('../game/verify'));
  const limiting = runnerFor(program, () => import('../game/limit'));

  game
    .command('play')
    .description('take a seat at the next open table, and play to the payout')
    .argument('[url]', 'a party’s or a table’s invite link, or a host’s ws:// or wss:// address')
    .addOption(
      new Option('--practice', 'play four bots for play money').conflicts(['rpc', 'network']),
    )
    .option('--rpc <url>', 'your node (default: the saved network with the host’s chain id)')
    .addOption(networkOption())
    .option('--from <address>', 'the account (default: the first one)')
    .option('--name <name>', 'what the others at a party see')
    .addOption(new Option('--throwaway', 'practise with a key that is not kept').conflicts('from'))
    .addOption(new Option('--rules <rules>', 'the rule set (default: fair)').choices(RULE_SETS))
    .option('--stake <pkt>', 'the stake (default: the smallest on offer)')
    .option('--budget <pkt>', 'what to allow the escrow, if it needs more (default: ten stakes)')
    .option(
      '--confirmations <blocks>',
      'blocks to wait for (default: 3, or 1 on a dev chain)',
      wholeNumber(1, 1000),
    )
    .option('--transcript <file>', 'save the transcript here')
    .action((url, options, command) => {
      if ((url === undefined) !== Boolean(options.practice))
        command.error('error: give an invite or --practice, not both');
      if (options.throwaway && !options.practice)
        command.error('error: --throwaway goes with --practice');
      return playing(({ play }, context) => play(context, url, options));
    });

  game
    .command('resume')
    .description('finish the games that were interrupted')
    .option('--rpc <url>', 'a node to use in place of the one that they began with')
    .addOption(networkOption())
    .option('--from <address>', 'only this account’s games')
    .option('--until-safe', 'put each secret on-chain as soon as it may be, and then leave')
    .action((options) => resuming(({ resume }, context) => resume(context, options)));

  game
    .command('list')
    .description('list your games, newest first')
    .option('--limit <count>', 'how many', wholeNumber(1, 1_000_000), 100)
    .action((options) => listing(({ list }, context) => list(context, options)));

  game
    .command('export')
    .description('save a game’s transcript')
    .argument('<id>', 'as `game list` shows it')
    .argument('<file>')
    .action((id, file) => listing(({ exportGame }, context) => exportGame(context, id, file)));

  game
    .command('verify')
    .description('judge a transcript; exits with 1 if it is invalid')
    .argument('<file>', 'its bytes, or their hex')
    .option('--on-chain', 'ask the contract, on the practice network unless --rpc is given')
    .addOption(new Option('--rpc <url>', 'the node to ask').implies({ onChain: true }))
    .addOption(networkOption().implies({ onChain: true }))
    .option(
      '--verifier <address>',
      'the contract to ask (default: the one beside the game’s escrow)',
    )
    .action((file, options, command) => {
      if (options.verifier && !namesNode(options))
        command.error('error: --verifier goes with --rpc or --network');
      return verifying(({ verify }, context) => verify(context, file, options));
    });

  game
    .command('limit')
    .description('show or set the most that can be lost on one chain in 24 hours')
    .argument('[pkt]', 'the new limit, or "off"')
    .action((pkt) => limiting(({ limit }, context) => limit(context, pkt)));
}
