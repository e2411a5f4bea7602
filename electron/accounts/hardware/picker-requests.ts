import { HongbaoError } from '#shared/errors';
import { Queue } from '../../support/queue';

/** A picker's requests, kept in line so that a device never has to say that one of them is first. */
export class PickerRequests {
  readonly #queue = new Queue();
  #withdrawn = new AbortController();

  run<T>(request: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const { signal } = this.#withdrawn;
    return this.#queue.run(() => request(signal), signal);
  }

  /** Ends those made so far. Later ones run as usual. */
  cancel(): void {
    this.#withdrawn.abort(new HongbaoError('cancelled', 'Cancelled.'));
    this.#withdrawn = new AbortController();
  }
}
