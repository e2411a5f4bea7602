import * as z from 'zod';
import { address, bytes, fields, integer, word } from './fields';
import { transactionShape } from './transaction';

/** An object as pairs, since two spellings of a key must not quietly become one entry. */
function entries<Key, Value>(key: z.ZodType<Key>, value: z.ZodType<Value>) {
  return z.record(z.string(), value).transform((record, context) => {
    const found = new Map<Key, Value>();
    for (const [text, entry] of Object.entries(record)) {
      const parsed = key.safeParse(text);
      const path = [text.slice(0, 70)];
      if (!parsed.success) {
        context.addIssue({ code: 'custom', path, message: parsed.error.issues[0]?.message });
      } else if (found.has(parsed.data)) {
        context.addIssue({ code: 'custom', path, message: 'it is listed twice' });
      } else {
        found.set(parsed.data, entry);
      }
    }
    return found;
  });
}

export const allocSchema = entries(
  address,
  fields({
    balance: integer.default(0n),
    nonce: integer.default(0n),
    code: bytes.default('0x'),
    storage: entries(word, word).optional(),
  }),
);
export type Alloc = z.output<typeof allocSchema>;

export const envSchema = fields({
  currentCoinbase: address,
  currentGasLimit: integer,
  currentNumber: integer,
  currentTimestamp: integer,
  currentDifficulty: integer.optional(),
  currentRandom: integer.optional(),
  currentBaseFee: integer.optional(),
  currentExcessBlobGas: integer.optional(),
  slotNumber: integer.optional(),
  parentDifficulty: integer.optional(),
  parentTimestamp: integer.optional(),
  parentUncleHash: word.optional(),
  parentBaseFee: integer.optional(),
  parentGasUsed: integer.optional(),
  parentGasLimit: integer.optional(),
  parentExcessBlobGas: integer.optional(),
  parentBlobGasUsed: integer.optional(),
  parentBeaconBlockRoot: word.optional(),
  blockHashes: entries(integer, word).optional(),
  ommers: z
    .array(z.object({ delta: integer.refine((n) => n <= 8n, 'expected at most 8'), address }))
    .default([]),
  withdrawals: z
    .array(z.object({ index: integer, validatorIndex: integer, address, amount: integer }))
    .optional(),
});
export type Env = z.output<typeof envSchema>;

export const batchSchema = z.array(
  fields({
    ...transactionShape,
    nonce: integer,
    v: integer.optional(),
    yParity: integer.optional(),
    r: integer.optional(),
    s: integer.optional(),
    secretKey: word.optional(),
    protected: z.boolean().default(true),
  }).refine(({ gas, gasLimit }) => (gas ?? gasLimit) !== undefined, 'it has no gas'),
);
export type BatchEntry = z.output<typeof batchSchema>[number];
