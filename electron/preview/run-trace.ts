import { toQuantity } from 'ethers';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { address, fields, word } from '../evm/input/fields';
import { headerShape } from '../evm/input/header';
import { transactionShape, type SentTransaction } from '../evm/input/transaction';
import type { JobOutputs, TraceJob } from '../evm/jobs';
import { COMMAND_LIMITS as limits } from '../evm/limits';
import { NodeState, readHeader } from './node-state';
import { runJob } from '../evm/run-job';

/** What to trace, and the block whose state it starts from. */
type TraceSubject = Pick<TraceJob, 'header' | 'transaction' | 'mined'> & { stateAt: bigint };

const fullBlock = fields({
  ...headerShape,
  transactions: z.array(fields({ ...transactionShape, hash: word, from: address })),
}).nullable();

/** Traces a mined transaction by its hash, or a call made after `block`. */
export function runTrace(
  chain: Chain,
  asked: Hex | SentTransaction,
  options: Pick<TraceJob, 'fork' | 'format'> & { block?: number; signal: AbortSignal },
): Promise<JobOutputs['trace']> {
  const { fork, format, block, signal } = options;
  return runJob('trace', { limits, signal }, async (ended) => {
    const { stateAt, ...subject } = await (typeof asked === 'string'
      ? minedSubject(chain, asked)
      : callSubject(chain, asked, block));
    return {
      input: { ...subject, chainId: chain.network.chainId, fork, format },
      state: new NodeState(chain.node, stateAt, limits.requests, ended),
    };
  });
}

async function minedSubject(chain: Chain, hash: Hex): Promise<TraceSubject> {
  const receipt = await chain.receipt(hash);
  const block =
    receipt &&
    (await chain.node.request(
      'eth_getBlockByNumber',
      [toQuantity(receipt.blockNumber), true],
      fullBlock,
    ));
  const index = block?.transactions.findIndex((transaction) => transaction.hash === hash) ?? -1;
  const transaction = block?.transactions[index];
  if (!receipt || !block || !transaction) {
    const message = `${chain.network.name} has no mined transaction ${hash}. Check the network.`;
    throw new HongbaoError('not-found', message);
  }
  const { transactions, ...header } = block;
  const earlier = transactions.slice(0, index);
  const place = { txHash: hash, txIndex: index, blockHash: header.hash };
  const mined = { earlier, place, gasUsed: receipt.gasUsed, succeeded: receipt.status === 1 };
  return { header, transaction, mined, stateAt: header.number - 1n };
}

async function callSubject(
  chain: Chain,
  transaction: SentTransaction,
  block?: number,
): Promise<TraceSubject> {
  const header = await readHeader(chain.node, block);
  return { header, transaction, stateAt: header.number };
}
