import { untilAborted } from '../../support/abort';
import type { Emitter } from '../../support/emitter';
import type { Dialogue } from '../wallet';
import { Obstacle, OtherSeed, WrongPin } from './device';

const RETRY_MS = 1000;

interface Persistence {
  dialogue: Dialogue;
  /** Ends the request as the dialogue's own signal does. */
  stopped: AbortSignal;
  /** Something happened that makes it worth trying again at once. */
  wake: Emitter;
  /** How long one obstacle may last before it becomes the request's failure. */
  patienceMs: number;
}

/** The same dialogue, except that an instruction that still stands is not given again. */
function withoutRepeats(dialogue: Dialogue, signal: AbortSignal): Dialogue {
  let standing: string | undefined;
  const asking = <T>(answer: Promise<T>) => {
    standing = undefined;
    return answer;
  };
  return {
    signal,
    instruct(instruction) {
      if (instruction !== standing && !signal.aborted) dialogue.instruct(instruction);
      standing = instruction;
    },
    askPassword: (problem) => asking(dialogue.askPassword(problem)),
    askPin: (problem) => asking(dialogue.askPin(problem)),
    askPassphrase: (...question) => asking(dialogue.askPassphrase(...question)),
  };
}

async function pause(wake: Emitter, signal: AbortSignal): Promise<void> {
  let cleanUp: (() => void) | undefined;
  const woken = new Promise<void>((resolve) => {
    const timer = setTimeout(resolve, RETRY_MS);
    const unsubscribe = wake.subscribe(resolve);
    cleanUp = () => {
      clearTimeout(timer);
      unsubscribe();
    };
  });
  await untilAborted(woken, signal).finally(cleanUp);
}

/** Repeats an attempt for as long as it meets obstacles, and tells the user about each. */
export async function persist<T>(
  { dialogue, stopped, wake, patienceMs }: Persistence,
  attempt: (dialogue: Dialogue) => Promise<T>,
): Promise<T> {
  const signal = AbortSignal.any([dialogue.signal, stopped]);
  const plain = withoutRepeats(dialogue, signal);
  let last: Obstacle | undefined;
  const saying = (kind: typeof Obstacle) => (last instanceof kind ? last.message : undefined);
  const conversation: Dialogue = {
    ...plain,
    askPin: (problem) => plain.askPin(problem ?? saying(WrongPin)),
    askPassphrase: (canEnterOnDevice) => plain.askPassphrase(canEnterOnDevice, saying(OtherSeed)),
  };
  const firstMet = new Map<string, number>();
  for (;;) {
    try {
      return await untilAborted(attempt(conversation), signal);
    } catch (error) {
      if (!(error instanceof Obstacle)) throw error;
      const since = firstMet.get(error.message) ?? performance.now();
      if (performance.now() - since >= patienceMs) throw error;
      firstMet.set(error.message, since);
      last = error;
      conversation.instruct(error.message);
    }
    await pause(wake, signal);
  }
}
