import { once } from 'node:events';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { builtFile } from './built-files';

export function startWorker(name: string, options: WorkerOptions = {}): Worker {
  return new Worker(builtFile(`main/${name}.worker.cjs`), options);
}

/** The one message of a worker that does one job. */
export async function runWorker(name: string, job: unknown, signal?: AbortSignal) {
  const worker = startWorker(name, { workerData: job });
  try {
    const messages: unknown[] = await once(worker, 'message', { signal });
    return messages[0];
  } finally {
    void worker.terminate();
  }
}
