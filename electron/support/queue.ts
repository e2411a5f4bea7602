import { untilAborted } from './abort';

/** Runs tasks one at a time, in the order they were asked for. */
export class Queue {
  #tail: Promise<unknown> = Promise.resolve();

  /** Aborting rejects at once. A task that had not begun never runs; one that had keeps its turn. */
  run<T>(task: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const result = this.#tail.then(() => {
      signal?.throwIfAborted();
      return task();
    });
    this.#tail = result.catch(() => undefined);
    return signal ? untilAborted(result, signal) : result;
  }
}
