import type * as z from 'zod';
import { HongbaoError } from '../errors';
import type { vanityPatternSchema } from './schemas';

/** Ten digits already take a desktop computer months. */
export const MAX_VANITY_DIGITS = 10;

export type VanityWish = z.input<typeof vanityPatternSchema>;
export type VanityPattern = z.output<typeof vanityPatternSchema>;

export interface VanityProgress {
  tried: number;
  perSecond: number;
  /** The average wait from now. It does not shrink: every try has the same chance. */
  expectedSeconds: number;
  /** How likely it was, from 0 to 1, to have found one by now. */
  chance: number;
}

export function parseVanityPattern(wish: VanityWish): VanityPattern {
  const prefix = (wish.prefix ?? '').trim().replace(/^0x/i, '');
  const suffix = (wish.suffix ?? '').trim();
  if (!/^[0-9a-f]+$/i.test(prefix + suffix)) {
    const message = 'A vanity pattern is one or more of the digits 0 to 9 and letters a to f.';
    throw new HongbaoError('invalid-input', message);
  }
  if (prefix.length + suffix.length > MAX_VANITY_DIGITS) {
    const message = `The limit for a vanity pattern is ${MAX_VANITY_DIGITS} digits.`;
    throw new HongbaoError('limit-exceeded', message);
  }
  return { prefix, suffix, matchCase: wish.matchCase ?? false };
}

/** How many keys it takes on average. */
export function expectedTries({ prefix, suffix, matchCase }: VanityPattern): number {
  const digits = prefix + suffix;
  const letters = matchCase ? digits.replace(/\d/g, '').length : 0;
  return 16 ** digits.length * 2 ** letters;
}
