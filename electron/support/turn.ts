import { once } from 'node:events';
import { untilAborted } from './abort';
import type { Queue } from './queue';

/** Resolves at the front of the queue, and holds that place until `until` aborts. */
export function takeTurn(queue: Queue, until: AbortSignal): Promise<void> {
  const reached = new Promise<void>((resolve) => {
    void queue.run(async () => {
      if (until.aborted) return;
      resolve();
      await once(until, 'abort');
    });
  });
  return untilAborted(reached, until);
}
