import { InvalidArgumentError } from '@commander-js/extra-typings';
import { forkName } from '../evm/fork-name';
import { networkOption } from '../node-options';
import { wholeNumber } from '../option-values';
import type { Program } from '../program';
import { runnerFor } from '../runner';

function transactionHash(text: string): string {
  const digits = text.trim().replace(/^0x/i, '').toLowerCase();
  if (/^[0-9a-f]{64}$/.test(digits)) return `0x${digits}`;
  throw new InvalidArgumentError('Give 0x and 64 hex digits.');
}

export function register(program: Program): void {
  const run = runnerFor(program, () => import('../evm/trace'));
  program
    .command('trace')
    .description('run a transaction here and print its calls; with --json, as geth’s callTracer')
    .argument('[txhash]', 'a mined transaction', transactionHash)
    .option('--call <file>', 'instead, a call as JSON: from, to, data, value, gas')
    .option(
      '--block <number>',
      'the block after which the call runs (default: the latest)',
      wholeNumber(),
    )
    .option('--tracer <file>', 'print the result of this geth-style JavaScript tracer')
    .option('--fork <name>', 'the chain’s rules (default: judged from the block)', forkName)
    .option('--rpc <url>', 'your node (default: the selected network’s)')
    .addOption(networkOption())
    .action((hash, { call, ...options }, command) => {
      const usage = (problem: string) => command.error(`error: ${problem}`);
      if (hash && call) usage('give a transaction hash or --call, not both');
      if (hash && options.block !== undefined) usage('--block goes with --call');
      const target = hash ? { hash } : { call: call ?? usage('give a transaction hash or --call') };
      return run(({ trace }, context) => trace(context, target, options));
    });
}
