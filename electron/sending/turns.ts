import { HongbaoError, hasCode } from '#shared/errors';
import { childController, untilAborted } from '../support/abort';
import { Lanes } from '../support/queue';

export interface Turn {
  /** Tasks in one lane run one at a time. */
  lane: string;
  isUrgent: boolean;
  signal?: AbortSignal | undefined;
}

/**
 * Decides whose request the user sees. An urgent one waits for no ordinary one: those are withdrawn,
 * in every lane since there is one approval window, and begin again once it is done.
 */
export class Turns {
  readonly #lanes = new Lanes();
  readonly #urgent = new Set<Promise<unknown>>();
  readonly #ordinary = new Set<AbortController>();

  run<T>({ lane, isUrgent, signal }: Turn, task: (signal?: AbortSignal) => Promise<T>): Promise<T> {
    const key = `${lane} ${String(isUrgent)}`;

    if (!isUrgent) return this.#lanes.run(key, () => this.#yielding(task, signal), signal);

    const result = this.#lanes.run(key, () => task(signal), signal);
    const ended = result.catch(() => undefined).finally(() => this.#urgent.delete(ended));
    this.#urgent.add(ended);
    const reason = new HongbaoError('cancelled', 'A more urgent request came first.');
    for (const attempt of this.#ordinary) attempt.abort(reason);
    return result;
  }

  async #yielding<T>(task: (signal: AbortSignal) => Promise<T>, signal?: AbortSignal): Promise<T> {
    for (;;) {
      while (this.#urgent.size > 0) {
        const ended = Promise.all(this.#urgent);
        await (signal ? untilAborted(ended, signal) : ended);
      }
      const attempt = childController(signal);
      this.#ordinary.add(attempt);
      try {
        return await task(attempt.signal);
      } catch (error) {
        // Only the withdrawal itself is tried again: any other failure may follow a broadcast.
        const gaveWay = attempt.signal.aborted && !signal?.aborted && hasCode(error, 'cancelled');
        if (!gaveWay) throw error;
      } finally {
        this.#ordinary.delete(attempt);
        attempt.abort();
      }
    }
  }
}
