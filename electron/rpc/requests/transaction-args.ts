import { Signature, Transaction, concat, toBeHex } from 'ethers';
import * as z from 'zod';
import type { Hex } from '#shared/primitives';
import type { MethodHints } from '../../signing/findings/calldata';
import { critical, info, warning, type Finding } from '../../signing/findings/finding';
import { transactionFindings } from '../../signing/findings/transaction';
import { refusal } from '../errors';
import { bytesField, goStruct, hasBadChecksum, quantityField } from './fields';
import { sizedField, spelledField, type SpelledAddress } from './fields';

const BLOB_BYTES = 2 ** 17;

const amount = quantityField(256);
const address = spelledField.transform((spelled) => spelled.address);
const small = z.union([quantityField(8), z.bigint()]).transform(Number);

const authorizationSchema = goStruct({
  chainId: amount,
  address,
  nonce: quantityField(64),
  yParity: quantityField(1),
  r: amount,
  s: amount,
});

export const transactionArgsSchema = goStruct({
  type: small.optional(),
  chainId: amount.optional(),
  from: spelledField,
  to: z
    .preprocess((to) => (to === '0x' || to === '' ? undefined : to), spelledField.optional())
    .optional(),
  // ethers holds a nonce as a number.
  nonce: quantityField(53).optional(),
  value: amount.optional(),
  data: bytesField.optional(),
  input: bytesField.optional(),
  gas: quantityField(64).optional(),
  gasPrice: amount.optional(),
  maxFeePerGas: amount.optional(),
  maxPriorityFeePerGas: amount.optional(),
  accessList: z
    .array(goStruct({ address, storageKeys: z.array(sizedField(32)).default([]) }))
    .optional(),
  authorizationList: z.array(authorizationSchema).optional(),
  maxFeePerBlobGas: amount.optional(),
  blobVersionedHashes: z.array(sizedField(32)).optional(),
  blobVersion: small.pipe(z.int().min(0).max(1)).optional(),
  blobs: z.array(sizedField(BLOB_BYTES)).optional(),
  commitments: z.array(sizedField(48)).optional(),
  proofs: z.array(sizedField(48)).optional(),
});
export type TransactionArgs = z.output<typeof transactionArgsSchema>;

export function calldataOf({ data, input }: TransactionArgs): Hex {
  if (data !== undefined && input !== undefined && data !== input) {
    throw refusal('ambiguous request: both "data" and "input" are set and are not identical');
  }
  return input ?? data ?? '0x';
}

export function checksumFindings(to: SpelledAddress | undefined): Finding[] {
  return to && hasBadChecksum(to) ? [warning('Invalid checksum on recipient address')] : [];
}

function feeFindings(args: TransactionArgs): Finding[] {
  const isLegacy = args.gasPrice !== undefined;
  const odd = (['maxFeePerGas', 'maxPriorityFeePerGas'] as const).find(
    (name) => (args[name] !== undefined) === isLegacy,
  );
  if (!odd) return [];
  const names = isLegacy ? `Both 'gasPrice' and '${odd}'` : `Neither 'gasPrice' nor '${odd}'`;
  return [critical(`${names} specified.`)];
}

/** Clef's findings, in its order. Throws for what it never lets through. */
export function argsFindings(args: TransactionArgs, hints: MethodHints): Finding[] {
  const { to, value, authorizationList } = args;
  const data = calldataOf(args);
  if (!to && data === '0x' && value) {
    throw refusal('transaction will create a contract with value but empty code');
  }
  if (!to && hasBlobs(args)) {
    throw refusal('transaction recipient must be set for blob transactions');
  }
  const destination = { to: to?.address ?? null, data, authorizationList };
  const unset = (['gas', 'nonce'] as const).filter((name) => args[name] === undefined);
  return [
    ...checksumFindings(to),
    ...transactionFindings(destination, hints, feeFindings(args)),
    ...unset.map((name) => info(`No '${name}' was given, so it is 0`)),
  ];
}

export const hasBlobs = ({ blobs, blobVersionedHashes }: TransactionArgs) =>
  Boolean(blobs?.length || blobVersionedHashes?.length);

function typeOf(args: TransactionArgs): number {
  if (args.type !== undefined) return args.type;
  if (args.authorizationList?.length) return 4;
  if (hasBlobs(args)) return 3;
  if (args.maxFeePerGas !== undefined) return 2;
  return args.accessList ? 1 : 0;
}

/** The types of transaction that have each field. */
const TYPES_WITH = {
  gasPrice: [0, 1],
  maxFeePerGas: [2, 3, 4],
  maxPriorityFeePerGas: [2, 3, 4],
  accessList: [1, 2, 3, 4],
  authorizationList: [4],
  maxFeePerBlobGas: [3],
  blobVersionedHashes: [3],
  blobs: [3],
};

function assertFits(args: TransactionArgs, type: number): void {
  if (type < 0 || type > 4) throw refusal(`transaction type ${type} is not supported`);
  const fields: Record<string, unknown> = args;
  for (const [name, types] of Object.entries(TYPES_WITH)) {
    const value = fields[name];
    const isGiven = Array.isArray(value) ? value.length > 0 : value !== undefined;
    if (isGiven && !types.includes(type)) {
      throw refusal(`'${name}' cannot be honoured in a transaction of type ${type}`);
    }
  }
  if ((args.maxPriorityFeePerGas ?? 0n) > (args.maxFeePerGas ?? 0n)) {
    throw refusal('maxPriorityFeePerGas is more than maxFeePerGas');
  }
  if (type >= 3 && !args.to) throw refusal(`a transaction of type ${type} needs a recipient`);
  if (type === 3 && !hasBlobs(args)) throw refusal('a blob transaction needs at least one blob');
  if (type === 4 && !args.authorizationList?.length) throw refusal('authorizationList is empty');
}

/** The commitments, which `BlobProver` has vouched for, must give the hashes that are signed. */
function attachBlobs(transaction: Transaction, args: TransactionArgs): void {
  const { blobs = [], commitments = [], proofs = [], blobVersion, blobVersionedHashes } = args;
  if (commitments.length === 0) return;
  const perBlob = proofs.length / blobs.length;
  transaction.blobWrapperVersion = blobVersion === 1 ? 1 : null;
  transaction.blobs = blobs.map((data, index) => ({
    data,
    commitment: commitments[index] ?? '',
    proof: concat(proofs.slice(index * perBlob, (index + 1) * perBlob)),
  }));
  if (
    blobVersionedHashes &&
    blobVersionedHashes.join() !== transaction.blobVersionedHashes?.join()
  ) {
    throw refusal('blob hash verification failed');
  }
}

export function assertChain(asked: bigint | undefined, chainId: bigint): void {
  if (asked === undefined || asked === chainId) return;
  throw refusal(`requested chainid ${asked} does not match the configuration of the signer`);
}

/** The unsigned transaction, with every field that was given or not at all. */
export function toTransaction(args: TransactionArgs, chainId: bigint): Transaction {
  assertChain(args.chainId, chainId);
  const type = typeOf(args);
  assertFits(args, type);
  const { gasPrice = 0n, maxFeePerGas = 0n, maxPriorityFeePerGas = 0n } = args;
  const { maxFeePerBlobGas = 0n, blobVersionedHashes } = args;
  const authorizationList = args.authorizationList?.map(({ yParity, r, s, ...delegation }) => {
    const parts = { r: toBeHex(r, 32), s: toBeHex(s, 32), v: 27n + yParity };
    return { ...delegation, signature: Signature.from(parts) };
  });
  const transaction = Transaction.from({
    type,
    chainId,
    to: args.to?.address,
    nonce: Number(args.nonce ?? 0n),
    value: args.value,
    data: calldataOf(args),
    gasLimit: args.gas,
    ...(type < 2 ? { gasPrice } : { maxFeePerGas, maxPriorityFeePerGas }),
    ...(type > 0 && { accessList: args.accessList ?? [] }),
    ...(type === 3 && { maxFeePerBlobGas, blobVersionedHashes }),
    ...(type === 4 && { authorizationList }),
  });
  attachBlobs(transaction, args);
  return transaction;
}
