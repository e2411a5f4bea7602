import { ZeroAddress, toQuantity } from 'ethers';
import * as z from 'zod';
import type { Hex } from '#shared/primitives';
import { hashTypedData, type TypedData } from '#shared/typed-data';
import { parseTypedData } from '#shared/typed-data-json';
import { refusal } from '../errors';
import { bytesField, goStruct, sizedField, spelledField, type SpelledAddress } from './fields';

/** What Safe's transaction service says about a transaction. None of it is part of one. */
const BOOKKEEPING = [
  ...['blockNumber', 'confirmations', 'confirmationsRequired', 'contractTransactionHash'],
  ...['dataDecoded', 'ethGasPrice', 'executionDate', 'executor', 'fee', 'gasUsed', 'isExecuted'],
  ...['isSuccessful', 'maxFeePerGas', 'maxPriorityFeePerGas', 'modified', 'origin', 'proposer'],
  ...['proposedByDelegate', 'sender', 'signature', 'signatures', 'submissionDate'],
  ...['transactionHash', 'trusted'],
];

const SAFE_TX = Object.entries({
  to: 'address',
  value: 'uint256',
  data: 'bytes',
  operation: 'uint8',
  safeTxGas: 'uint256',
  baseGas: 'uint256',
  gasPrice: 'uint256',
  gasToken: 'address',
  refundReceiver: 'address',
  nonce: 'uint256',
}).map(([name, type]) => ({ name, type }));

const digits = z.string().regex(/^(\d{1,78}|0x[0-9a-f]{1,64})$/i);
const integer = z.union([z.bigint().nonnegative(), digits.transform((text) => BigInt(text))]);
const address = spelledField.transform((spelled) => spelled.address).default(ZeroAddress);

export const safeTransactionSchema = goStruct({
  ...Object.fromEntries(BOOKKEEPING.map((name) => [name, z.unknown().optional()])),
  safe: spelledField,
  to: spelledField,
  value: integer.default(0n),
  data: bytesField.optional(),
  operation: integer.default(0n),
  safeTxGas: integer.default(0n),
  baseGas: integer.default(0n),
  gasPrice: integer.default(0n),
  gasToken: address,
  refundReceiver: address,
  nonce: integer.default(0n),
  safeTxHash: sizedField(32).optional(),
  chainId: integer.optional(),
});
export type SafeTransaction = z.output<typeof safeTransactionSchema>;

function typedDataOf(safe: SafeTransaction): TypedData {
  const values: Record<string, unknown> = { ...safe, to: safe.to.address, data: safe.data ?? '0x' };
  const { chainId } = safe;
  return parseTypedData({
    types: { SafeTx: SAFE_TX },
    primaryType: 'SafeTx',
    domain: { ...(chainId !== undefined && { chainId }), verifyingContract: safe.safe.address },
    message: Object.fromEntries(SAFE_TX.map(({ name }) => [name, values[name]])),
  });
}

/**
 * Safes before 1.3 sign no chain id, and the service sends none. So when there is none, the hash
 * that came with the transaction decides whether the signer's own belongs in it.
 */
export function resolveSafe(asked: SafeTransaction, chainId: bigint) {
  const expected = /^0x0+$/.test(asked.safeTxHash ?? '0x0') ? undefined : asked.safeTxHash;
  const readings = [asked, { ...asked, chainId: asked.chainId ?? chainId }].map((safe) => {
    const data = typedDataOf(safe);
    return { safe, data, hash: hashTypedData(data).digest };
  });
  const match = readings.find(({ hash }) => hash === (expected ?? hash));
  if (match) return match;
  throw refusal(`mismatched safeTxHash; have ${readings[1]?.hash ?? ''} want ${expected ?? ''}`);
}

const numberOrText = (value: bigint) =>
  value <= Number.MAX_SAFE_INTEGER ? Number(value) : String(value);

/** In the form that the transaction service takes. */
export function signedSafeJson(
  { safe, hash }: { safe: SafeTransaction; hash: Hex },
  sender: SpelledAddress,
  signature: Hex,
) {
  return {
    signature,
    contractTransactionHash: hash,
    sender: sender.address,
    safe: safe.safe.spelling,
    to: safe.to.spelling,
    value: String(safe.value),
    gasPrice: String(safe.gasPrice),
    data: safe.data ?? null,
    operation: Number(safe.operation),
    gasToken: safe.gasToken.toLowerCase(),
    refundReceiver: safe.refundReceiver.toLowerCase(),
    baseGas: numberOrText(safe.baseGas),
    safeTxGas: numberOrText(safe.safeTxGas),
    nonce: numberOrText(safe.nonce),
    safeTxHash: hash,
    chainId: safe.chainId === undefined ? undefined : toQuantity(safe.chainId),
  };
}
