import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 15_000;
/** Shorter, because a connection backs off by itself and the two waits would add up. */
const LONGEST_PAUSE_AFTER_ERROR_MS = 3000;

/** Doubles with each failure in a row, up to a ceiling. */
export function backOffMs(failures: number): number {
  return Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS);
}

/** Milliseconds until the next step, unless something wakes the loop sooner. */
export type Pause = number | 'done';

/**
 * Runs a step again and again, never two at once. A step looks at the world afresh and does what
 * is due, which is what lets a crash, a lost message or a reorganisation need no special case.
 */
export class Loop {
  /** Resolves when the step says `done`, or after `stop`. */
  readonly ended: Promise<void>;
  #stopped = false;
  #alarm = new AbortController();

  constructor(step: () => Promise<Pause>, onError: (error: unknown) => void) {
    this.ended = this.#run(step, onError);
  }

  wake(): void {
    this.#alarm.abort();
  }

  stop(): Promise<void> {
    this.#stopped = true;
    this.wake();
    return this.ended;
  }

  async #run(step: () => Promise<Pause>, onError: (error: unknown) => void): Promise<void> {
    // Lets the owner's constructor finish before the first step.
    await Promise.resolve();
    for (let failures = 0; !this.#stopped;) {
      this.#alarm = new AbortController();
      let pause: Pause;
      try {
        pause = await step();
        failures = 0;
      } catch (error) {
        onError(error);
        pause = Math.min(backOffMs(++failures), LONGEST_PAUSE_AFTER_ERROR_MS);
      }
      if (pause === 'done') return;
      const { signal } = this.#alarm;
      // Even if it was woken during its step, it lets the event loop turn.
      await (signal.aborted
        ? sleep(0)
        : sleep(pause, undefined, { signal }).catch(() => undefined));
    }
  }
}
