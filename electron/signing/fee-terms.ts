import type { Transaction } from 'ethers';
import { HongbaoError } from '#shared/errors';
import type { FeeTerms } from '#shared/prompt';

const GAS_PER_BLOB = 2n ** 17n;

export function feeTermsOf(transaction: Transaction): FeeTerms {
  const { gasLimit, gasPrice, maxFeePerGas, maxPriorityFeePerGas } = transaction;
  if (gasPrice !== null && (transaction.type ?? 0) < 2) return { gasLimit, perGas: gasPrice };
  return { gasLimit, perGas: maxFeePerGas ?? 0n, tip: maxPriorityFeePerGas ?? 0n };
}

export function mostFeeOf(transaction: Transaction): bigint {
  const { gasLimit, perGas } = feeTermsOf(transaction);
  const blobGas = BigInt(transaction.blobVersionedHashes?.length ?? 0) * GAS_PER_BLOB;
  return gasLimit * perGas + blobGas * (transaction.maxFeePerBlobGas ?? 0n);
}

/** A copy that differs in its fees alone. */
export function withFees(transaction: Transaction, { gasLimit, perGas, tip = 0n }: FeeTerms) {
  if (tip > perGas) {
    throw new HongbaoError('invalid-input', 'The tip cannot be more than the most per gas.');
  }
  const prices =
    feeTermsOf(transaction).tip === undefined
      ? { gasPrice: perGas }
      : { maxFeePerGas: perGas, maxPriorityFeePerGas: tip };
  return Object.assign(transaction.clone(), { gasLimit, ...prices });
}
