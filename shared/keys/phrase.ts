import type * as z from 'zod';
import { HongbaoError } from '../errors';
import type { pinSchema, phraseSummarySchema, seedSchema, confirmationSchema } from './schemas';

export const PHRASE_LENGTHS = [12, 15, 18, 21, 24];
export const WORDS_TO_CONFIRM = 3;
/** BIP-44's account level: its xpub gives the standard and the legacy addresses. */
export const XPUB_PATH = "m/44'/60'/0'";
export const MAX_PATHS_AT_ONCE = 100;

export type Pin = z.output<typeof pinSchema>;

export type PhraseSummary = z.output<typeof phraseSummarySchema> & { url: string };

/** The secret from which accounts are derived. */
export type Seed = z.output<typeof seedSchema>;

/** A new phrase that is stored nowhere yet. */
export interface PhraseDraft {
  words: string[];
  /** The positions, counted from 1, of the words that the user must type back. */
  ask: number[];
}

export type Confirmation = z.output<typeof confirmationSchema>;

export function assertConfirmed(words: string[], confirmation: Confirmation): void {
  if (new Set(confirmation.map(({ position }) => position)).size < WORDS_TO_CONFIRM) {
    throw new HongbaoError('invalid-input', `Confirm ${WORDS_TO_CONFIRM} words of the phrase.`);
  }
  const wrong = confirmation.find(
    ({ position, word }) => word.trim().toLowerCase() !== words[position - 1],
  );
  if (!wrong) return;
  const message = `That is not word ${wrong.position} of the phrase, so nothing was saved.`;
  throw new HongbaoError('invalid-input', message);
}
