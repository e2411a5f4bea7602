import type { Address, Hex } from '#shared/primitives';

/** Long enough to approve a budget and a Stake on a hardware wallet. */
const HOLD_MS = 3 * 60_000;

interface Hold {
  holder: object;
  timer: NodeJS.Timeout;
}

/** Seats kept for players who are still approving, so that nobody signs for a table that is full. */
export class Reservations {
  readonly #bySession = new Map<Hex, Map<Address, Hold>>();

  constructor(private readonly onRelease: () => void) {}

  count(session: Hex): number {
    return this.#bySession.get(session)?.size ?? 0;
  }

  has(session: Hex, player: Address): boolean {
    return this.#bySession.get(session)?.has(player) ?? false;
  }

  heldBy(holder: object): { session: Hex; player: Address }[] {
    return [...this.#bySession].flatMap(([session, holds]) =>
      [...holds].flatMap(([player, hold]) => (hold.holder === holder ? [{ session, player }] : [])),
    );
  }

  hold(session: Hex, player: Address, holder: object): void {
    const holds = this.#bySession.get(session) ?? new Map<Address, Hold>();
    const timer = setTimeout(() => this.release(session, player), HOLD_MS).unref();
    this.#bySession.set(session, holds.set(player, { holder, timer }));
  }

  /** With a `holder`, only a seat that it reserved itself. */
  release(session: Hex, player: Address, holder?: object): void {
    const holds = this.#bySession.get(session);
    const hold = holds?.get(player);
    if (!holds || !hold || (holder && hold.holder !== holder)) return;
    clearTimeout(hold.timer);
    holds.delete(player);
    if (holds.size === 0) this.#bySession.delete(session);
    this.onRelease();
  }
}
