import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import { keyOf, type Read } from '../jobs';

const MAX_GUESSED_RUNS = 16;
/** Past this much computing, another run from the start costs more than the round trips it saves. */
const GUESSING_BUDGET_MS = 1500;
/** A run on wrong values may never end, or may ask for what no real run would. */
const MAX_MS_ON_GUESSES = 100;
const MAX_GUESSES_PER_RUN = 96;

/**
 * The node's state, from inside the worker. Reads are synchronous, as a tracer script needs them to
 * be: the thread sleeps until its owner has the answer.
 */
export class RemoteState {
  readonly #values = new Map<string, Hex>();
  readonly #pending = new Set<string>();
  #mayGuess = false;
  #firstGuessAt?: number | undefined;

  constructor(
    private readonly port: MessagePort,
    private readonly answered: Int32Array,
  ) {}

  /** The values in order. Inside `explore`, nothing if they are still on their way. */
  get(reads: Read[]): Hex[] | undefined {
    const missing = reads.filter((read) => !this.#values.has(keyOf(read)));
    for (const read of missing) this.#ask(read);
    if (missing.length > 0 && this.#mayGuess) {
      this.#firstGuessAt ??= performance.now();
      this.abandonIfAstray();
      return undefined;
    }
    if (missing.length > 0) this.#awaitAnswers();
    return reads.flatMap((read) => this.#values.get(keyOf(read)) ?? []);
  }

  /**
   * Waiting for each read in turn would cost a round trip apiece. So `run` goes on with zero for
   * what has not arrived, which uncovers further reads to fetch together, and is then repeated.
   * Only the outcome of a run that guessed nothing counts.
   */
  async explore<T>(run: () => Promise<T>): Promise<T> {
    let spentMs = 0;
    for (let runs = 0; runs < MAX_GUESSED_RUNS && spentMs < GUESSING_BUDGET_MS; runs++) {
      const began = performance.now();
      this.#mayGuess = true;
      const outcome = run();
      await outcome.catch(() => undefined);
      this.#mayGuess = false;
      if (this.#firstGuessAt === undefined) return outcome;
      this.#firstGuessAt = undefined;
      spentMs += performance.now() - began;
      this.#awaitAnswers();
    }
    return run();
  }

  /** Throws to end a run that has gone far enough on guesses. */
  abandonIfAstray(): void {
    if (this.#firstGuessAt === undefined) return;
    const isLate = performance.now() - this.#firstGuessAt > MAX_MS_ON_GUESSES;
    if (isLate || this.#pending.size > MAX_GUESSES_PER_RUN) {
      throw new HongbaoError('cancelled', 'A run on guessed state was abandoned.');
    }
  }

  #ask(read: Read): void {
    if (this.#pending.has(keyOf(read))) return;
    this.#pending.add(keyOf(read));
    this.port.postMessage(read);
  }

  #awaitAnswers(): void {
    while (this.#pending.size > 0) {
      const seen = Atomics.load(this.answered, 0);
      const received: { message: [string, Hex] } | undefined = receiveMessageOnPort(this.port);
      if (received) {
        this.#values.set(...received.message);
        this.#pending.delete(received.message[0]);
      } else {
        Atomics.wait(this.answered, 0, seen);
      }
    }
  }
}
