import { getAddress } from 'ethers';
import { HongbaoError } from './errors';
import type { Address } from './primitives';

const MAX_LENGTH = 200;
/** Two unrelated addresses share this many digits at their ends about once in two million pairs. */
const LOOK_ALIKE_DIGITS = 6;

function invalid(why: string): HongbaoError {
  return new HongbaoError('invalid-input', why);
}

/** An address as people paste it: with spaces, without its `0x`, or as a bare `ethereum:` link. */
export function readAddress(typed: string): { address: Address; hasChecksum: boolean } {
  if (typed.length > MAX_LENGTH) throw invalid('That is too long to be an address.');
  const text = typed.replace(/[\s\p{Cf}]/gu, '');
  // The address in a token's payment link is the token's, and not the payee's.
  if (/^ethereum:.*[@/?]/i.test(text))
    throw invalid('That is a payment link. Paste only the address to be paid.');
  if (/\.[a-z]+$/i.test(text)) throw invalid('Names are not looked up. Paste the 0x address.');
  const digits = text.replace(/^(ethereum:)?(0x)?/i, '');
  if (!/^[0-9a-f]*$/i.test(digits))
    throw invalid('An address has only the digits 0 to 9 and a to f after its 0x.');
  if (digits.length !== 40)
    throw invalid(`An address has 40 digits after its 0x, and this has ${digits.length}.`);

  const address = getAddress(`0x${digits.toLowerCase()}`);
  const hasChecksum = address === `0x${digits}`;
  if (!hasChecksum && /[a-f]/.test(digits) && /[A-F]/.test(digits))
    throw invalid('The checksum of this address is wrong, so it holds a typo. Copy it again.');
  return { address, hasChecksum };
}

/** Different, yet alike at the two ends, which is all that most people compare. */
export function looksLike(one: Address, other: Address): boolean {
  const [a, b] = [one.slice(2).toLowerCase(), other.slice(2).toLowerCase()];
  if (a === b) return false;
  const differs = Array.from(a, (digit, place) => digit !== b[place]);
  return differs.indexOf(true) + (39 - differs.lastIndexOf(true)) >= LOOK_ALIKE_DIGITS;
}
