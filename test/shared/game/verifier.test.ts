import { describe, expect, it } from 'vitest';
import { recoverSigner } from '#electron/support/secp256k1';
import { Referee } from '#shared/game/referee';
import { decodeMessage, encodeMessage, encodeTranscript } from '#shared/game/transcript';
import { REASONS, explainVerdict } from '#shared/game/verdict';
import { verifyTranscript } from '#shared/game/verifier';
import { honestGame, party } from '#test/support/games';
import { VERDICT_CASES } from './verdict-cases';

const { domain, messages, offer, stakes, sign } = honestGame();

describe('verifyTranscript', () => {
  it.each(VERDICT_CASES)('judges $name', ({ transcript, expected }) => {
    expect(verifyTranscript(transcript, recoverSigner).verdict).toEqual(expected);
  });

  it('judges signatures the same without the native library', () => {
    const forgeries = VERDICT_CASES.filter(({ expected }) => expected.reason === 'bad-signature');
    for (const { transcript, expected } of [VERDICT_CASES[0], ...forgeries]) {
      expect(verifyTranscript(transcript).verdict).toEqual(expected);
    }
  });

  it('has a case for every reason', () => {
    const reasons = VERDICT_CASES.flatMap(({ expected }) => expected.reason ?? []);
    expect(new Set(reasons)).toEqual(new Set(REASONS));
  });

  it('keeps the game up to its first bad message', () => {
    const transcript = encodeTranscript(domain, [offer, stakes[0], stakes[0], stakes[1]]);
    const { verdict, game } = verifyTranscript(transcript);
    expect(game.domain).toEqual(domain);
    expect(game.messages).toEqual([offer, stakes[0]]);
    expect(explainVerdict(verdict)).toMatch(/^At message 2 .*repeats/);
  });

  it('reports no game when the header is unreadable', () => {
    expect(verifyTranscript('0xc0').game).toBeUndefined();
  });
});

describe('a Referee', () => {
  it('is unchanged by a message that it refuses, or is only asked about', () => {
    const referee = new Referee(domain, recoverSigner);
    for (const message of messages) {
      expect(referee.admit({ ...message, signer: party('outsider').address })).toBe(
        'bad-signature',
      );
      expect(referee.objection(message)).toBeUndefined();
      expect(referee.admit(message)).toBeUndefined();
      expect(referee.objection(message)).toBe('wrong-order');
      expect(referee.admit(message)).toBe('wrong-order');
    }
    expect(referee.transcript).toBe(encodeTranscript(domain, messages));
  });

  it('admits no 65th message', () => {
    const referee = new Referee(domain, recoverSigner);
    const crowd = Array.from({ length: 64 }, (_, i) =>
      sign(party(`${i}`), 'Stake', stakes[0].fields),
    );
    const answers = [offer, ...crowd].map((message) => referee.admit(message));
    expect(answers).toEqual([...Array(64).fill(undefined), 'malformed']);
  });
});

describe('a message', () => {
  it.each([...messages, honestGame().cancel])('survives encoding: %# $type', (message) => {
    expect(decodeMessage(encodeMessage(message))).toEqual(message);
  });
});
