import type { Hex } from '../primitives';
import { Referee } from './referee';
import { MalformedError } from './rlp-cursor';
import type { Recover } from './signature';
import { MAX_MESSAGES, decodeMessage, openEnvelope, type Envelope } from './transcript';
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

/** Carries on from the messages that `game` has admitted already, which must be the first frames. */
export function judgeFrames(game: Referee, { frames, broken }: Envelope): Verdict {
  const invalid = (reason: Reason, index: number) =>
    ({ verdict: 'invalid', reason, index }) as const;
  // The good messages of one that is too long still count, or padding would erase a stored game.
  const tooLong = frames.length > MAX_MESSAGES ? invalid('malformed', MAX_MESSAGES) : undefined;
  for (const frame of frames.slice(game.messages.length, MAX_MESSAGES)) {
    const message = unlessMalformed(() => decodeMessage(frame));
    const reason = message ? game.admit(message) : 'malformed';
    if (reason) return tooLong ?? invalid(reason, game.messages.length);
  }
  if (tooLong) return tooLong;
  return broken ? invalid('malformed', frames.length) : game.verdict;
}

/** Judges any bytes. `PacketVerify.verify` gives the same verdict. */
export function verifyTranscript(transcript: Uint8Array | Hex, recover?: Recover): Verification {
  const envelope = unlessMalformed(() => openEnvelope(transcript));
  if (!envelope) return { verdict: { verdict: 'invalid', reason: 'malformed', index: 0 } };
  const game = new Referee(envelope.domain, recover);
  return { verdict: judgeFrames(game, envelope), game };
}
