import { InvalidArgumentError, Option } from '@commander-js/extra-typings';
import { FORKS } from '../../evm/forks';
import { forkName } from '../evm/fork-name';
import { wholeNumber } from '../option-values';
import type { Program } from '../program';
import { runnerFor } from '../runner';

function reward(text: string): string {
  if (/^(-1|\d{1,40})$/.test(text)) return text;
  throw new InvalidArgumentError('Give a whole number of wei, or -1.');
}

export function register(program: Program): void {
  const run = runnerFor(program, () => import('../evm/t8n'));
  program
    .command('t8n')
    .description('apply a batch of transactions to a state, offline, as geth’s `evm t8n` does')
    .option('--input.alloc <file>', 'the state before, or stdin', 'alloc.json')
    .option('--input.env <file>', 'the block, or stdin', 'env.json')
    .option('--input.txs <file>', 'JSON or signed RLP transactions, or stdin', 'txs.json')
    .option('--output.alloc <file>', 'the state after, or stdout or stderr', 'alloc.json')
    .option('--output.result <file>', 'roots and receipts, or stdout or stderr', 'result.json')
    .option('--output.body <file>', 'the included transactions as RLP, or stdout or stderr')
    .option('--output.basedir <folder>', 'where output files go', '.')
    .addOption(
      new Option('--state.fork <name>', 'the rules, from Byzantium to Amsterdam')
        .argParser(forkName)
        .default(FORKS.GrayGlacier, 'GrayGlacier'),
    )
    .option('--state.chainid <id>', 'the chain id', wholeNumber(1), 1)
    .option('--state.reward <wei>', 'the mining reward; -1 for none', reward, '0')
    .action((options) => run(({ t8n }, context) => t8n(context, options)));
}
