import * as z from 'zod';
import { isObject } from '#shared/objects';

// Values as geth reads them, which is more loosely than it writes them. All come out in lower case.

const NOT_A_NUMBER = 'expected a whole number, as decimal or 0x text';

export const integer = z
  .union(
    [
      z
        .string()
        .trim()
        .regex(/^(0x[0-9a-f]{0,64}|\d{1,78})$/i, NOT_A_NUMBER),
      z.int(NOT_A_NUMBER).nonnegative(NOT_A_NUMBER),
    ],
    NOT_A_NUMBER,
  )
  .transform((value) => (/^0x$/i.test(String(value)) ? 0n : BigInt(value)))
  .refine((value) => value < 2n ** 256n, 'expected at most 256 bits');

function hex(fits: (digits: number) => boolean, expected: string) {
  return z
    .string(expected)
    .transform((text) => text.trim().replace(/^0x/i, '').toLowerCase())
    .refine((digits) => fits(digits.length) && !/[^0-9a-f]/.test(digits), expected);
}

const prefixed = (digits: string) => `0x${digits}`;

export const address = hex((n) => n === 40, 'expected an address').transform(prefixed);
export const bytes = hex((n) => n % 2 === 0, 'expected pairs of hex digits').transform(prefixed);
export const word = hex((n) => n <= 64, 'expected up to 32 bytes of hex').transform((digits) =>
  prefixed(digits.padStart(64, '0')),
);

/** An object in which `null` means that a field is absent. */
export function fields<Shape extends z.ZodRawShape>(shape: Shape) {
  const withoutNulls = (value: unknown) =>
    isObject(value)
      ? Object.fromEntries(Object.entries(value).filter(([, field]) => field !== null))
      : value;
  return z.preprocess(withoutNulls, z.object(shape));
}
