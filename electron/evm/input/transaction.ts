import * as z from 'zod';
import { address, bytes, fields, integer, word } from './fields';

const authorization = fields({
  chainId: integer,
  address,
  nonce: integer,
  yParity: integer.optional(),
  v: integer.optional(),
  r: integer,
  s: integer,
});

/** A transaction in its JSON-RPC spelling, with `data` and `gasLimit` as other names. */
export const transactionShape = {
  type: integer.optional(),
  chainId: integer.optional(),
  nonce: integer.optional(),
  to: z
    .string()
    .transform((text) => text || undefined)
    .pipe(address.optional())
    .optional(),
  value: integer.optional(),
  input: bytes.optional(),
  data: bytes.optional(),
  gas: integer.optional(),
  gasLimit: integer.optional(),
  gasPrice: integer.optional(),
  maxFeePerGas: integer.optional(),
  maxPriorityFeePerGas: integer.optional(),
  maxFeePerBlobGas: integer.optional(),
  accessList: z.array(z.object({ address, storageKeys: z.array(word) })).optional(),
  blobVersionedHashes: z.array(word).optional(),
  authorizationList: z.array(authorization).optional(),
};

export type TransactionFields = z.output<z.ZodObject<typeof transactionShape>>;

/** One whose sender is taken on trust, so that it needs no signature. */
export const sentTransactionSchema = fields({
  ...transactionShape,
  from: address.default(`0x${'0'.repeat(40)}`),
});
export type SentTransaction = z.output<typeof sentTransactionSchema>;
