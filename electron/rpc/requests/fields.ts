import { getAddress } from 'ethers';
import * as z from 'zod';
import { isObject } from '#shared/objects';
import type { Address, Hex } from '#shared/primitives';
import { refusal } from '../errors';
import { MAX_DATA_BYTES } from '../limits';

/** geth's words for what is wrong with a string of bytes. */
function hexProblem(text: string): string | undefined {
  if (text === '') return 'empty hex string';
  if (!/^0x/i.test(text)) return 'hex string without 0x prefix';
  if (text.length % 2 === 1) return 'hex string of odd length';
  if (/[^0-9a-f]/i.test(text.slice(2))) return 'invalid hex string';
  return text.length > 2 + 2 * MAX_DATA_BYTES ? 'data is over the limit of 512 KiB' : undefined;
}

export const bytesField = z
  .string()
  .superRefine((text, context) => {
    const problem = hexProblem(text);
    if (problem) context.addIssue(problem);
  })
  .toLowerCase();

export const sizedField = (size: number) =>
  bytesField.length(2 + 2 * size, `expected ${size} bytes`);

/** For bytes inside a parameter of no fixed type, which Clef refuses as -32000. */
export function readBytes(value: unknown, prefix = ''): Hex {
  if (typeof value !== 'string') throw refusal(`${prefix}wrong type ${typeof value}`);
  const problem = hexProblem(value);
  if (problem) throw refusal(prefix + problem);
  return value.toLowerCase();
}

export const quantityField = (bits: number) =>
  z
    .string()
    .regex(/^0x[0-9a-f]{1,64}$/i, 'expected a hex number such as 0x5208')
    .transform((text) => BigInt(text))
    .refine((value) => value < 2n ** BigInt(bits), `hex number > ${bits} bits`);

/** Rules see an address as its caller spelled it, and a wrong checksum is a finding. */
export interface SpelledAddress {
  address: Address;
  spelling: string;
}

export const spelledField = z
  .string()
  .regex(/^0x[0-9a-fA-F]{40}$/, 'expected 0x and 40 hex digits')
  .transform((spelling): SpelledAddress => {
    return { address: getAddress(spelling.toLowerCase()), spelling };
  });

export function hasBadChecksum({ address, spelling }: SpelledAddress): boolean {
  return spelling !== address && spelling !== spelling.toLowerCase();
}

/**
 * An object as Go reads one: names in any case, and null for a field left out. Unlike Go, it
 * refuses a field that it does not know.
 */
export function goStruct<Shape extends z.ZodRawShape>(shape: Shape) {
  const names = new Map(Object.keys(shape).map((name) => [name.toLowerCase(), name]));
  return z.preprocess((value: unknown, context) => {
    if (!isObject(value)) return value;
    const fields = new Map<string, unknown>();
    for (const [given, field] of Object.entries(value)) {
      if (field === null) continue;
      const name = names.get(given.toLowerCase());
      if (name === undefined) context.addIssue(`the field "${given}" cannot be honoured`);
      else if (fields.has(name)) context.addIssue(`the field "${name}" is given twice`);
      else fields.set(name, field);
    }
    return Object.fromEntries(fields);
  }, z.object(shape));
}
