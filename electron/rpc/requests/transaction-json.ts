// Transactions as geth writes them in JSON.
import { toQuantity, type Signature, type Transaction } from 'ethers';
import type { Hex } from '#shared/primitives';
import type { TransactionArgs } from './transaction-args';

const quantityOrNull = (value: bigint | null) => (value === null ? null : toQuantity(value));
const pointOf = ({ r, _s }: Signature) => ({ r: toQuantity(r), s: toQuantity(_s) });

/** The fields that a request and a signed transaction spell alike. */
function commonFields(transaction: Transaction) {
  const { type, accessList, authorizationList } = transaction;
  const isLegacy = (type ?? 0) < 2;
  return {
    chainId: toQuantity(transaction.chainId),
    nonce: toQuantity(transaction.nonce),
    gas: toQuantity(transaction.gasLimit),
    gasPrice: isLegacy ? quantityOrNull(transaction.gasPrice) : null,
    maxPriorityFeePerGas: isLegacy ? null : quantityOrNull(transaction.maxPriorityFeePerGas),
    maxFeePerGas: isLegacy ? null : quantityOrNull(transaction.maxFeePerGas),
    value: toQuantity(transaction.value),
    accessList: accessList?.map((each) => ({ ...each, address: each.address.toLowerCase() })),
    ...(type === 3 && {
      maxFeePerBlobGas: quantityOrNull(transaction.maxFeePerBlobGas),
      blobVersionedHashes: transaction.blobVersionedHashes,
    }),
    ...(type === 4 && {
      authorizationList: authorizationList?.map(({ chainId, address, nonce, signature }) => ({
        chainId: toQuantity(chainId),
        address: address.toLowerCase(),
        nonce: toQuantity(nonce),
        yParity: toQuantity(signature.yParity),
        ...pointOf(signature),
      })),
    }),
  };
}

/** What rules and UIs see. It is read back from the transaction, so it is what would be signed. */
export function requestJson(transaction: Transaction, { from, to, data, input }: TransactionArgs) {
  return {
    from: from.spelling,
    to: to?.spelling ?? null,
    ...commonFields(transaction),
    data: (data ?? input) === undefined ? null : transaction.data,
    input: input && transaction.data,
  };
}

export interface SignedTransaction {
  raw: Hex;
  /** Complete, because geth's client decodes this and not `raw`. */
  tx: { hash: Hex } & Record<string, unknown>;
}

/** `sidecar` is the transaction as it was asked for, whose blobs were no part of what was signed. */
export function signedJson(
  unsigned: Transaction,
  signature: Signature,
  sidecar: Transaction,
  { blobs, commitments, proofs }: TransactionArgs,
): SignedTransaction {
  const signed = Object.assign(unsigned.clone(), { signature });
  const { type, chainId, to, data } = signed;
  const hasSidecar =
    sidecar.blobs && sidecar.blobVersionedHashes?.join() === signed.blobVersionedHashes?.join();
  if (hasSidecar) {
    signed.blobWrapperVersion = sidecar.blobWrapperVersion;
    signed.blobs = sidecar.blobs;
  }
  const yParity = BigInt(signature.yParity);
  const tx = {
    type: toQuantity(type ?? 0),
    to: to?.toLowerCase() ?? null,
    ...commonFields(signed),
    input: data,
    v: toQuantity(type === 0 ? 2n * chainId + 35n + yParity : yParity),
    ...pointOf(signature),
    ...(type !== 0 && { yParity: toQuantity(yParity) }),
    ...(hasSidecar && { blobs, commitments, proofs }),
    hash: signed.hash ?? '',
  };
  return { raw: signed.serialized, tx };
}
