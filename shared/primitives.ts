import { getAddress, isAddress } from 'ethers';
import * as z from 'zod';

/** In its EIP-55 form, so that `===` compares addresses. */
export type Address = string;
/** Lower case, with `0x`. */
export type Hex = string;

export const addressSchema = z
  .string()
  .regex(/^0x[0-9a-f]{40}$/i, { error: 'expected 0x and 40 hex digits', abort: true })
  .refine((text): boolean => isAddress(text), 'its checksum is wrong, so it may hold a typo')
  .overwrite((text) => (isAddress(text) ? getAddress(text) : text));

export const accountChoiceSchema = z.object({
  address: addressSchema,
  url: z.string().max(4096).optional(),
});

export const hexSchema = z
  .string()
  .regex(/^0x([0-9a-f]{2})*$/i, 'expected 0x and pairs of hex digits')
  .toLowerCase();

export const bytes32Schema = hexSchema.length(66, 'expected 32 bytes');

/** A derivation path in its canonical spelling. */
export const pathSchema = z.string().regex(/^m(\/\d{1,10}'?){0,10}$/);

/** A `bigint` in memory, decimal text in JSON. */
export const amountSchema = z.codec(z.string().regex(/^\d{1,78}$/), z.bigint().nonnegative(), {
  decode: (text) => BigInt(text),
  encode: (amount) => amount.toString(),
});

/** A number as JSON-RPC writes it. */
export const quantity = z
  .string()
  .regex(/^0x[0-9a-f]{1,64}$/i)
  .transform((text) => BigInt(text));

/** Where and why a value failed its schema, without quoting the value. */
export function firstIssue(error: z.ZodError): string {
  const [issue] = error.issues;
  if (!issue) return 'it is not valid';
  return issue.path.length > 0 ? `${issue.path.join('.')}: ${issue.message}` : issue.message;
}
