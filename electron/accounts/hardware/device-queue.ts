import { HongbaoError } from '#shared/errors';
import { untilAborted } from '../../support/abort';
import { Queue } from '../../support/queue';
import type { Dialogue } from '../wallet';

/** A cancelled read needs about this long to end, which is not worth a word to the user. */
const SILENT_WAIT_MS = 500;

/** For a look at a device that nobody asked for: it says nothing and can answer nothing. */
export class QuietDialogue implements Dialogue {
  constructor(readonly signal: AbortSignal) {}

  readonly instruct = () => undefined;
  readonly askPin = () => Promise.reject(new HongbaoError('cancelled', 'Nobody is there to ask.'));
  readonly askPassword = this.askPin;
  readonly askPassphrase = this.askPin;
}

/** One request at a time. Those that wait are told why, and can be cancelled. */
export class DeviceQueue {
  readonly #queue = new Queue();
  readonly #requests: Dialogue[] = [];

  constructor(private readonly waitInstruction: string) {}

  /** Whether a user's request is running or waiting. */
  get inUse(): boolean {
    return this.#requests.some((request) => !(request instanceof QuietDialogue));
  }

  /** Resolves when every request made so far is over. */
  drained(): Promise<void> {
    return this.#queue.drained();
  }

  take<T>(dialogue: Dialogue, task: () => Promise<T>): Promise<T> {
    const explain = () => dialogue.instruct(this.waitInstruction);
    const waiting = this.inUse ? setTimeout(explain, SILENT_WAIT_MS) : undefined;
    this.#requests.push(dialogue);
    // A cancelled request rejects at once, but counts until the device is done with it.
    const turn = async () => {
      clearTimeout(waiting);
      try {
        dialogue.signal.throwIfAborted();
        return await task();
      } finally {
        this.#requests.shift();
      }
    };
    return untilAborted(this.#queue.run(turn), dialogue.signal);
  }
}
