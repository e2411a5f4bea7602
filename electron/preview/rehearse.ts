import type { Transaction } from 'ethers';
import { HongbaoError } from '#shared/errors';
import type { Preview } from '#shared/preview';
import type { Address } from '#shared/primitives';
import type { SentTransaction } from '../evm/input/transaction';
import { PREVIEW_LIMITS } from '../evm/limits';
import type { PreviewRequest } from '../signing/request';
import { NodeState, readHeader } from './node-state';
import { runJob } from '../evm/run-job';
import type { Chain } from '../chain/chain';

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
    const head = await readHeader(chain.node);
    const state = new NodeState(chain.node, head.number, limits.requests, ended);
    state.prefetch([transaction.from, transaction.to, head.miner]);
    const now = await chain.now({ number: Number(head.number), timestamp: head.timestamp });
    const timestamp = now > head.timestamp ? now : head.timestamp + 1n;
    return { input: { chainId, head, timestamp, transaction }, state };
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
