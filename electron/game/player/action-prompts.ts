import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import type { GameAction } from '#shared/game/view';
import { Emitter } from '../../support/emitter';

/** Gives the host a moment to act on a Reveal, or on the deadline, before the user is asked to pay. */
const HOST_FIRST_MS = 4000;
const RETRY_MS = 15_000;
/** An action that is still due this long after it was sent did not take effect. */
const TAKE_EFFECT_MS = 2 * 60_000;

/** `isInsisted` is set when the user asked for it, and not the clock. */
type Perform = (action: GameAction, signal: AbortSignal, isInsisted: boolean) => Promise<void>;

/**
 * Asks the user for one game's actions, one at a time. Each is put to them once by itself; after a
 * rejection it waits until they ask for it, and a request that is no longer due is withdrawn.
 */
export class ActionPrompts {
  readonly changed = new Emitter();
  problem: string | undefined;
  /** The user turned down the last request, which is still due. */
  declined = false;
  #current?: { action: GameAction; withdraw: AbortController; done: Promise<void> } | undefined;
  #due: GameAction[] = [];
  readonly #faulty = new Set<GameAction>();
  readonly #notBefore = new Map<GameAction, number>();

  constructor(private readonly perform: Perform) {}

  get asking(): GameAction | undefined {
    return this.#current?.action;
  }

  update(due: GameAction[]): void {
    this.#due = due;
    if (this.#current && !due.includes(this.#current.action)) this.#withdraw();
    // One that falls due again, as after a reorganisation, is asked for again.
    for (const action of this.#notBefore.keys())
      if (!due.includes(action)) this.#notBefore.delete(action);
    if (due.length === 0) [this.problem, this.declined] = [undefined, false];

    if (this.#current) return;
    const now = performance.now();
    for (const action of due) {
      const notBefore =
        this.#notBefore.get(action) ?? now + (action === 'reveal' ? 0 : HOST_FIRST_MS);
      this.#notBefore.set(action, notBefore);
      if (now >= notBefore) this.run(action, false).catch(() => undefined);
      // Whoever has just rejected their Reveal is not asked to pay for one; a fault is worked round.
      if (now >= notBefore || !this.#faulty.has(action)) return;
    }
  }

  run(action: GameAction, isInsisted = true): Promise<void> {
    if (this.#current?.action === action) return this.#current.done;
    if (this.#current || !this.#due.includes(action)) {
      return Promise.reject(
        new HongbaoError('invalid-input', 'That cannot be done in this game just now.'),
      );
    }
    const withdraw = new AbortController();
    [this.problem, this.declined] = [undefined, false];
    this.#notBefore.set(action, Infinity);
    this.#faulty.delete(action);
    const done = this.perform(action, withdraw.signal, isInsisted)
      .then(() => void this.#notBefore.set(action, performance.now() + TAKE_EFFECT_MS))
      .catch((error: unknown) => {
        if (hasCode(error, 'rejected', 'cancelled', 'wrong-password')) {
          this.declined = !withdraw.signal.aborted;
        } else {
          this.failed(action, toFailure(error).message);
        }
        throw error;
      })
      .finally(() => {
        this.#current = undefined;
        this.changed.emit();
      });
    this.#current = { action, withdraw, done };
    this.changed.emit();
    return done;
  }

  /** Also for one that was sent, and then failed on the chain. */
  failed(action: GameAction, problem: string): void {
    this.#faulty.add(action);
    this.problem = problem;
    this.#notBefore.set(action, performance.now() + RETRY_MS);
    this.changed.emit();
  }

  async stop(): Promise<void> {
    this.#due = [];
    this.#withdraw();
    await this.#current?.done.catch(() => undefined);
  }

  #withdraw(): void {
    this.#current?.withdraw.abort(new HongbaoError('cancelled', 'The game has moved on.'));
  }
}
