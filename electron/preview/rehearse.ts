import type { Transaction } from 'ethers';
import { HongbaoError, toFailure } from '#shared/errors';
import type { Preview } from '#shared/preview';
import type { Address } from '#shared/primitives';
import type { SentTransaction } from '../evm/input/transaction';
import { PREVIEW_LIMITS } from '../evm/limits';
import type { PreviewRequest } from '../signing/request';
import { Queue } from '../support/queue';
import { nextBlock } from './node-state';
import { runJob } from '../evm/run-job';
import type { Chain } from '../chain/chain';

/** A chain's previews take turns, as their prompts do, so that many requests start one worker. */
const turns = new WeakMap<Chain, Queue>();

/** Tells what a transaction would do on this chain. It never rejects: a failure is a kind of preview. */
export function previewOn(chain: Chain): (request: PreviewRequest) => Promise<Preview> {
  const queue = turns.get(chain) ?? new Queue();
  turns.set(chain, queue);
  return (request) =>
    queue
      .run(() => rehearse({ ...request, chain }), request.signal)
      .catch((error: unknown) => ({ kind: 'unavailable', reason: toFailure(error).message }));
}

/** Runs a transaction as the first of the next block. Rejects if that could not be done. */
export function rehearse(
  request: PreviewRequest & { chain: Chain },
  limits = PREVIEW_LIMITS,
): Promise<Preview> {
  const { chain, signal } = request;
  const { chainId } = chain.network;
  const transaction = fieldsOf(request.from, request.transaction);
  if (transaction.chainId && transaction.chainId !== chainId) {
    const message = `It is for chain ${transaction.chainId}, and the node is on chain ${chainId}.`;
    throw new HongbaoError('wrong-network', message);
  }

  return runJob('preview', { limits, signal }, async (ended) => {
    const { state, ...block } = await nextBlock(chain, transaction, limits, ended);
    return { input: { ...block, transaction }, state };
  });
}

function fieldsOf(from: Address, transaction: Transaction): SentTransaction {
  const { chainId, value, gasLimit, data } = transaction;
  return {
    chainId,
    value,
    gasLimit,
    data,
    type: BigInt(transaction.inferType()),
    from: from.toLowerCase(),
    to: transaction.to?.toLowerCase(),
    nonce: BigInt(transaction.nonce),
    gasPrice: transaction.gasPrice ?? undefined,
    maxFeePerGas: transaction.maxFeePerGas ?? undefined,
    maxPriorityFeePerGas: transaction.maxPriorityFeePerGas ?? undefined,
    maxFeePerBlobGas: transaction.maxFeePerBlobGas ?? undefined,
    accessList: transaction.accessList ?? undefined,
    blobVersionedHashes: transaction.blobVersionedHashes ?? undefined,
    authorizationList: transaction.authorizationList?.map(({ signature, ...grant }) => ({
      ...grant,
      yParity: BigInt(signature.yParity),
      r: BigInt(signature.r),
      s: BigInt(signature._s),
    })),
  };
}
