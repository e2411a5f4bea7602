import { ZeroAddress, getAddress } from 'ethers';
import { isObject } from '#shared/objects';
import type { Address } from '#shared/primitives';
import { parseJson } from '../../../support/json';

/** No format has a field deeper than this, so what lies below is never looked at. */
const MAX_DEPTH = 4;

/** A JSON object whose field names are all in lower case. */
export type Fields = Record<string, unknown>;

function lowerNames(object: Fields, depth: number): Fields {
  const entries = Object.entries(object).map(([name, value]): [string, unknown] => {
    if (typeof value !== 'object') return [name.toLowerCase(), value];
    const isWanted = isObject(value) && depth < MAX_DEPTH;
    return [name.toLowerCase(), isWanted ? lowerNames(value, depth + 1) : undefined];
  });
  return Object.fromEntries(entries);
}

/** Text without what copying adds: space around it, a chat's code fence, one more layer of JSON. */
export function unwrap(text: string): string {
  const trimmed = text
    .trim()
    .replace(/^```\w*\r?\n([^]*)```$/, '$1')
    .trim();
  const inner = trimmed.startsWith('"') ? parseJson(trimmed) : undefined;
  return typeof inner === 'string' ? inner.trim() : trimmed;
}

/** Nothing if the text is not a JSON object. */
export function parseFields(text: string): Fields | undefined {
  const value = parseJson(unwrap(text));
  return isObject(value) ? lowerNames(value, 1) : undefined;
}

/** An address in any letter case. As in geth, the zero address counts as none. */
export function lenientAddress(value: unknown): Address | undefined {
  const digits = typeof value === 'string' && /^(?:0x)?([0-9a-f]{40})$/i.exec(value.trim())?.[1];
  if (!digits) return undefined;
  const address = getAddress(digits.toLowerCase());
  return address === ZeroAddress ? undefined : address;
}
