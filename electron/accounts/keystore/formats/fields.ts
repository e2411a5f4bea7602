import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { firstIssue } from '#shared/primitives';
import { lenientAddress } from './lenient-json';

export const nameField = z.string().trim().toLowerCase();

const hexDigits = nameField.regex(/^(0x)?[0-9a-f]*$/, 'expected hex digits').transform((text) => {
  return text.replace(/^0x/, '');
});

export const bytesField = hexDigits
  .refine((digits) => digits.length % 2 === 0, 'expected pairs of hex digits')
  .transform((digits) => Buffer.from(digits, 'hex'));

/** Some writers treat an IV as a number, and drop its leading zeros. */
export const ivField = hexDigits
  .refine((digits) => digits.length <= 32, 'expected 16 bytes')
  .transform((digits) => Buffer.from(digits.padStart(32, '0'), 'hex'));

export const addressField = z
  .string()
  .trim()
  .regex(/^((0x)?[0-9a-f]{40})?$/i, 'expected 40 hex digits')
  .optional()
  .transform(lenientAddress);

export function damagedFile(why: string): HongbaoError {
  return new HongbaoError('damaged', `The key file is damaged: ${why}. Use another copy.`);
}

export function readFields<Schema extends z.ZodType>(schema: Schema, fields: unknown) {
  const result = schema.safeParse(fields);
  if (!result.success) throw damagedFile(firstIssue(result.error));
  return result.data;
}
