import * as z from 'zod';
import { MAX_GREETING_LENGTH, MAX_NAME_LENGTH } from './rules';

/** One line of a stranger's text, without what could hide or reorder the text around it. */
function line(what: string, most: number) {
  return z
    .string()
    .max(8 * most, `${what} has at most ${most} characters`)
    .overwrite((text) =>
      text
        .normalize()
        .replace(/[\p{Bidi_Control}\u200b\u2060\ufeff]/gu, '')
        .replace(/[\p{Cc}\s]+/gu, ' ')
        .replace(/(\p{M}{3})\p{M}+/gu, '$1')
        .trim(),
    )
    .refine((text) => Array.from(text).length <= most, `${what} has at most ${most} characters`);
}

export const nameSchema = line('a name', MAX_NAME_LENGTH).refine(Boolean, 'a name cannot be empty');
export const greetingSchema = line('a greeting', MAX_GREETING_LENGTH);
