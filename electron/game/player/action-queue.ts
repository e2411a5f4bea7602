import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import type { GameAction } from '#shared/game/view';
import { Emitter } from '../../support/emitter';

const RETRY_MS = 15_000;

/** `isInsisted` is set when the user asked for it, and not the clock. */
export type Perform = (
  action: GameAction,
  signal: AbortSignal,
  isInsisted: boolean,
) => Promise<void>;

export interface Pacing {
  /** How long an action that has fallen due is left to others first. */
  delayMs(action: GameAction): number;
  /** An action that is still due this long after it was done did not take effect. */
  takeEffectMs: number;
}

/**
 * Does one game's actions, one at a time. Each is begun once by itself; after a rejection it waits
 * until the user asks for it, and one that is no longer wanted is withdrawn.
 */
export class ActionQueue {
  readonly changed = new Emitter();
  problem: string | undefined;
  /** The user turned down the last request, which is still due. */
  declined = false;
  #current?: { action: GameAction; withdraw: AbortController; done: Promise<void> } | undefined;
  #possible: GameAction[] = [];
  readonly #faulty = new Set<GameAction>();
  readonly #notBefore = new Map<GameAction, number>();

  constructor(
    private readonly perform: Perform,
    private readonly pacing: Pacing,
  ) {}

  get current(): GameAction | undefined {
    return this.#current?.action;
  }

  /** When the next action will be begun, if one is waiting for its time. */
  get nextInMs(): number {
    const waits = [...this.#notBefore.values()].map((time) => time - performance.now());
    return Math.min(...waits.filter((wait) => wait > 0));
  }

  /** Those that are `optional` are done only when asked for. */
  update(due: GameAction[], optional: GameAction[] = []): void {
    this.#possible = [...due, ...optional];
    if (this.#current && !this.#possible.includes(this.#current.action)) this.#withdraw();
    // One that falls due again, as after a reorganisation, is asked for again.
    for (const action of this.#notBefore.keys())
      if (!due.includes(action)) this.#notBefore.delete(action);
    if (due.length === 0) [this.problem, this.declined] = [undefined, false];

    if (this.#current) return;
    const now = performance.now();
    for (const action of due) {
      const notBefore = this.#notBefore.get(action) ?? now + this.pacing.delayMs(action);
      this.#notBefore.set(action, notBefore);
      if (now >= notBefore) this.run(action, false).catch(() => undefined);
      // Whoever has just rejected their Reveal is not asked to pay for one; a fault is worked round.
      if (now >= notBefore || !this.#faulty.has(action)) return;
    }
  }

  /** Has an action that was turned down be put to the user once more. */
  askAgain(action: GameAction): void {
    this.#notBefore.delete(action);
    this.declined = false;
  }

  /** What the user asks for takes the place of whatever they were being asked. */
  async run(action: GameAction, isInsisted = true, perform = this.perform): Promise<void> {
    if (!this.#possible.includes(action))
      throw new HongbaoError('invalid-input', 'That cannot be done in this game just now.');
    if (this.#current?.action === action && perform === this.perform) return this.#current.done;
    while (this.#current) {
      this.#withdraw();
      await this.#current.done.catch(() => undefined);
    }

    const withdraw = new AbortController();
    [this.problem, this.declined] = [undefined, false];
    this.#notBefore.set(action, Infinity);
    this.#faulty.delete(action);
    const done = perform(action, withdraw.signal, isInsisted)
      .then(() => void this.#notBefore.set(action, performance.now() + this.pacing.takeEffectMs))
      .catch((error: unknown) => {
        if (withdraw.signal.aborted) this.#notBefore.delete(action);
        else if (hasCode(error, 'rejected', 'cancelled', 'wrong-password')) this.declined = true;
        else this.failed(action, toFailure(error).message);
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
    this.#possible = [];
    this.#withdraw();
    await this.#current?.done.catch(() => undefined);
  }

  #withdraw(): void {
    this.#current?.withdraw.abort(new HongbaoError('cancelled', 'The game has moved on.'));
  }
}
