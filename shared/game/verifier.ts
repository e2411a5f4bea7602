import type { Hex } from '../primitives';
import { Referee } from './referee';
import { MalformedError } from './rlp-cursor';
import type { Recover } from './signature';
import { MAX_MESSAGES, decodeMessage, openEnvelope } from './transcript';
import type { Reason, Verdict } from './verdict';

export interface Verification {
  verdict: Verdict;
  /** The game up to its first bad message, under the header's domain. None if that is unreadable. */
  game?: Referee;
}

function unlessMalformed<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof MalformedError) return undefined;
    throw error;
  }
}

/** Judges any bytes. `PacketVerify.verify` gives the same verdict. */
export function verifyTranscript(transcript: Uint8Array | Hex, recover?: Recover): Verification {
  const envelope = unlessMalformed(() => openEnvelope(transcript));
  if (!envelope) return { verdict: { verdict: 'invalid', reason: 'malformed', index: 0 } };

  const { domain, frames, broken } = envelope;
  const game = new Referee(domain, recover);
  const invalid = (reason: Reason, index: number): Verification => ({
    verdict: { verdict: 'invalid', reason, index },
    game,
  });

  if (frames.length > MAX_MESSAGES) return invalid('malformed', MAX_MESSAGES);
  for (const [index, frame] of frames.entries()) {
    const message = unlessMalformed(() => decodeMessage(frame));
    const reason = message ? game.admit(message) : 'malformed';
    if (reason) return invalid(reason, index);
  }
  return broken ? invalid('malformed', frames.length) : { verdict: game.verdict, game };
}
