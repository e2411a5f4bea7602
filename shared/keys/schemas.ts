// Apart from the words and rules beside it, so that a page loads no schema library.
import * as z from 'zod';
import { addressSchema, pathSchema } from '../primitives';
import { CIPHERS, isPowerOfTwo } from './encryption';
import { NAMED_FORMATS } from './import';

/** Any text at all, the empty one too: old files have such passwords. */
export const passwordSchema = z.string().max(4096, 'the limit is 4,096 characters');

const count = z.number().positive().refine(Number.isInteger, 'expected a whole number');

export const kdfSchema = z.discriminatedUnion('name', [
  z.object({
    name: z.literal('scrypt'),
    n: count.refine(isPowerOfTwo, 'expected a power of two'),
    r: count,
    p: count,
  }),
  z.object({ name: z.literal('pbkdf2'), c: count }),
]);

export const encryptionSchema = z.object({ kdf: kdfSchema, cipher: z.enum(CIPHERS) });

export const importInputSchema = z.object({
  /** A file's bytes, or pasted text. */
  content: z.union([z.string(), z.instanceof(Uint8Array)]),
  format: z.enum(NAMED_FORMATS).optional(),
});

export const importAnswersSchema = z.object({
  /** Opens what is imported. */
  password: passwordSchema.optional(),
  /** Encrypts the new key file. Without it, `password` does. */
  newPassword: passwordSchema.optional(),
  /** BIP-39's, used exactly as given. */
  passphrase: passwordSchema.optional(),
  userId: z.string().max(1000).optional(),
  /** Which account of a phrase or an extended key to take, if not the first. */
  path: z.string().max(200).optional(),
  label: z.string().optional(),
  /** Adds a second file for an account that is here: the way out of a forgotten password. */
  keepBoth: z.boolean().optional(),
});

export const pinSchema = z.object({ path: pathSchema, address: addressSchema });

export const phraseSummarySchema = z.object({
  id: z.uuid(),
  kind: z.enum(['phrase', 'xprv']),
  /** Its first account, by which people know it. */
  address: addressSchema,
  createdAt: z.iso.datetime(),
  deletedAt: z.iso.datetime().optional(),
  /** The accounts that were made into key files. */
  pins: z.array(pinSchema),
});

export const seedSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('phrase'), phrase: z.string(), passphrase: z.string() }),
  z.object({ kind: z.literal('xprv'), xprv: z.string() }),
]);

export const confirmationSchema = z
  .array(z.object({ position: z.int(), word: z.string() }))
  .max(24);

export const vanityPatternSchema = z.object({
  prefix: z.string().max(100).default(''),
  suffix: z.string().max(100).default(''),
  /** Letters must have the same case in the checksummed address. */
  matchCase: z.boolean().default(false),
});
