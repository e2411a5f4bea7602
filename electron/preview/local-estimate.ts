import type { Chain } from '../chain/chain';
import type { SentTransaction } from '../evm/input/transaction';
import type { GasJob, JobOutputs } from '../evm/jobs';
import { ESTIMATE_LIMITS as limits } from '../evm/limits';
import { runJob } from '../evm/run-job';
import { nextBlock } from './node-state';

/** Measures transactions in the local EVM. The node is asked for state, and is not shown them. */
export function estimateLocally(
  chain: Chain,
  transactions: [SentTransaction, ...SentTransaction[]],
  storage?: GasJob['storage'],
): Promise<JobOutputs['gas']> {
  return runJob('gas', { limits, signal: new AbortController().signal }, async (ended) => {
    const { state, ...block } = await nextBlock(chain, transactions[0], limits, ended);
    return { input: { ...block, transactions, storage }, state };
  });
}
