import { HongbaoError } from '#shared/errors';
import type { SignedMessage } from '#shared/game/message';
import type { Opening, Referee } from '#shared/game/referee';
import { explainVerdict, type Verdict } from '#shared/game/verdict';
import { verifyTranscript } from '#shared/game/verifier';
import type { Hex } from '#shared/primitives';
import { recoverSigner } from '../support/secp256k1';

export interface Replay {
  /** The game up to its first bad message. */
  referee: Referee;
  opening: Opening;
  verdict: Verdict;
}

function verify(transcript: Uint8Array | Hex) {
  const bytes =
    typeof transcript === 'string' ? Buffer.from(transcript.slice(2), 'hex') : transcript;
  return verifyTranscript(bytes, recoverSigner);
}

/** The game up to its first bad message. */
export function refereeOf(transcript: Hex): Referee | undefined {
  return verify(transcript).game;
}

/** Those before its first bad one. */
export function messagesIn(transcript: Hex): readonly SignedMessage[] {
  return refereeOf(transcript)?.messages ?? [];
}

/** Verifies a transcript that must at least begin with a valid Offer. */
export function replay(transcript: Uint8Array | Hex): Replay {
  const { verdict, game } = verify(transcript);
  if (game?.opening) return { referee: game, opening: game.opening, verdict };
  const why = verdict.verdict === 'invalid' ? explainVerdict(verdict) : 'It has no messages.';
  throw new HongbaoError('damaged', `This transcript names no game. ${why}`);
}
