import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { builtFile } from './built-files';

export function startWorker(name: string, workerData: unknown): Worker {
  return new Worker(builtFile(`main/${name}.worker.cjs`), { workerData });
}

/** The one message of a worker that does one job. */
export async function runWorker(name: string, job: unknown, signal?: AbortSignal) {
  const worker = startWorker(name, job);
  try {
    const messages: unknown[] = await once(worker, 'message', { signal });
    return messages[0];
  } finally {
    void worker.terminate();
  }
}
