import { once } from 'node:events';
import { untilAborted } from './abort';

type Task<T> = () => T | Promise<T>;

/** Runs tasks one at a time, in the order they were asked for. */
export class Queue {
  #tail: Promise<unknown> = Promise.resolve();

  /** Aborting rejects at once. A task that had not begun never runs; one that had keeps its turn. */
  run<T>(task: Task<T>, signal?: AbortSignal): Promise<T> {
    const result = this.#tail.then(() => {
      signal?.throwIfAborted();
      return task();
    });
    this.#tail = result.catch(() => undefined);
    return signal ? untilAborted(result, signal) : result;
  }

  /** Resolves at the front of the queue, and holds that place until `until` aborts. */
  hold(until: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const stay = () => {
        resolve();
        return once(until, 'abort');
      };
      this.run(stay, until).catch(reject);
    });
  }

  /** Resolves when every task asked for so far has ended. */
  async drained(): Promise<void> {
    await this.#tail;
  }
}

/** A queue for each key, kept only while it has work: strangers may choose the keys. */
export class Lanes {
  readonly #lanes = new Map<string, { queue: Queue; tasks: number }>();

  run<T>(key: string, task: Task<T>, signal?: AbortSignal): Promise<T> {
    const lane = this.#lanes.get(key) ?? { queue: new Queue(), tasks: 0 };
    this.#lanes.set(key, lane);
    lane.tasks++;
    const result = lane.queue.run(task, signal);
    void lane.queue.drained().then(() => --lane.tasks === 0 && this.#lanes.delete(key));
    return result;
  }
}
