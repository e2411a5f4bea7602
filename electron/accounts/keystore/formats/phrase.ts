// A BIP-39 phrase, as people write one down, in any of the standard's languages.
import { Mnemonic, wordlists, type Wordlist } from 'ethers';
import { HongbaoError } from '#shared/errors';
import { PHRASE_LENGTHS } from '#shared/keys/phrase';
import type { Source } from './source';

/** A word, and the number before it if it has one. Chinese words are single characters. */
const NUMBERED_WORD = /(?:(\d{1,2})[^\p{L}\d]{0,9})?(\p{Script=Han}|[\p{L}\p{M}]+)/gu;
const MAX_PHRASE_CHARACTERS = 4096;

function wordsOf(text: string): string[] {
  const matches = [...text.normalize('NFKD').toLowerCase().matchAll(NUMBERED_WORD)];
  // A numbered card that was copied row by row has its words out of order.
  const byNumber = matches.toSorted((a, b) => Number(a[1]) - Number(b[1]));
  const isNumbered = byNumber.every((match, index) => Number(match[1]) === index + 1);
  return (isNumbered ? byNumber : matches).map((match) => match[2] ?? '');
}

function problemWith(words: string[], list: Wordlist): string | undefined {
  const unknown = words.findIndex((word) => list.getWordIndex(word) < 0);
  if (unknown >= 0) return `Word ${unknown + 1} of the recovery phrase is not in the word list.`;
  if (!PHRASE_LENGTHS.includes(words.length)) {
    return `The recovery phrase has ${words.length} words, not 12, 15, 18, 21 or 24.`;
  }
  if (Mnemonic.isValidMnemonic(list.join(words), list)) return undefined;
  return 'The recovery phrase has a bad checksum: a word is wrong, or out of place.';
}

/** The phrase in its one spelling. Nothing if most of the text is not words of one list. */
export function parsePhrase(text: string): string | undefined {
  const words = text.length <= MAX_PHRASE_CHARACTERS ? wordsOf(text) : [];
  const english = wordlists.en;
  let best = { known: Math.max(2, words.length / 2), problem: '' };
  // English first, which spares unpacking the other lists.
  for (const list of new Set([...(english ? [english] : []), ...Object.values(wordlists)])) {
    const problem = problemWith(words, list);
    if (problem === undefined) return words.join(' ');
    const known = words.filter((word) => list.getWordIndex(word) >= 0).length;
    if (known > best.known) best = { known, problem };
  }
  if (best.problem) throw new HongbaoError('invalid-input', best.problem);
  return undefined;
}

/** Nothing if the entropy has no valid length, or the language is unknown. */
export function phraseOfEntropy(entropy: Uint8Array, locale: string): string | undefined {
  const list = Object.values(wordlists).find((candidate) => candidate.locale === locale);
  if (!list || !PHRASE_LENGTHS.includes((entropy.length * 3) / 4)) return undefined;
  return Mnemonic.entropyToPhrase(entropy, list).normalize('NFKD');
}

export function readPhrase(text: string): Source | undefined {
  const phrase = parsePhrase(text);
  if (phrase === undefined) return undefined;
  return {
    format: 'phrase',
    needs: ['passphrase', 'newPassword'],
    open: ({ passphrase = '' }) => ({ kind: 'seed', seed: { kind: 'phrase', phrase, passphrase } }),
  };
}
