import { once } from 'node:events';
import type { Worker } from 'node:worker_threads';
import { startWorker } from '../support/workers';
import { Queue } from '../support/queue';
import { TIME_LIMIT_MS, reportSchema, type Job, type Report } from './job';

/** The sandbox cannot stop a script inside a slow built-in, so then its thread is ended. */
const OVERSTAY_MS = 3 * TIME_LIMIT_MS;

/** Runs rules off the main thread, one call at a time. */
export class RuleRunner {
  readonly #jobs = new Queue();
  #worker?: Worker | undefined;
  #isClosed = false;

  run(job: Job): Promise<Report> {
    return this.#jobs.run(async () => {
      const report = await this.#send(job).catch((error: unknown) => {
        this.#discard();
        throw error;
      });
      if (report.ending === 'stopped' || this.#isClosed) this.#discard();
      return report;
    });
  }

  /** A request that is under way can still finish its calls. */
  close(): Promise<void> {
    this.#isClosed = true;
    return this.#jobs.run(() => this.#discard());
  }

  async #send(job: Job): Promise<Report> {
    if (!this.#worker) {
      // A failure between jobs would otherwise end the process.
      this.#worker = startWorker('rules').on('error', () => this.#discard());
      await once(this.#worker, 'message');
    }
    const signal = AbortSignal.timeout(OVERSTAY_MS);
    this.#worker.postMessage(job);
    try {
      const messages: unknown[] = await once(this.#worker, 'message', { signal });
      return reportSchema.parse(messages[0]);
    } catch (error) {
      if (!signal.aborted) throw error;
      const text = `The script was stopped at its limit of ${TIME_LIMIT_MS} ms.`;
      return { ending: 'stopped', text, changes: new Map(), printed: [] };
    }
  }

  #discard(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }
}
