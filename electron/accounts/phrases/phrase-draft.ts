import { randomBytes, randomInt } from 'node:crypto';
import { Mnemonic } from 'ethers';
import { HongbaoError } from '#shared/errors';
import { PHRASE_LENGTHS, WORDS_TO_CONFIRM, type PhraseDraft } from '#shared/keys/phrase';

/** A new English phrase, and the words of it to ask back. Nothing is stored. */
export function draftPhrase(length = 12): PhraseDraft {
  if (!PHRASE_LENGTHS.includes(length)) {
    throw new HongbaoError('invalid-input', 'A recovery phrase has 12, 15, 18, 21 or 24 words.');
  }
  const words = Mnemonic.entropyToPhrase(randomBytes((length * 4) / 3)).split(' ');
  const ask = new Set<number>();
  while (ask.size < WORDS_TO_CONFIRM) ask.add(randomInt(length) + 1);
  return { words, ask: [...ask].sort((a, b) => a - b) };
}
