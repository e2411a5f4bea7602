import type { Address, Hex } from '#shared/primitives';

/** Long enough to approve a budget and a Stake on a hardware wallet. */
const HOLD_MS = 3 * 60_000;

/** One connection. */
export interface Visitor {
  /** The network that it comes from. */
  readonly origin: string;
}

interface Hold {
  session: Hex;
  player: Address;
  visitor: Visitor;
  timer: NodeJS.Timeout;
}

/** Seats kept for players who are still approving, so that nobody signs for a table that is full. */
export class Reservations {
  readonly #bySession = new Map<Hex, Hold[]>();

  constructor(private readonly onRelease: () => void) {}

  /**
   * How many seats are kept from this visitor, or from this player. Reserving is free and unsigned,
   * so all that came from one network keep one seat at most from another's visitors.
   */
  keptFrom(session: Hex, { origin }: Visitor, player?: Address): number {
    const others = this.#at(session).filter((hold) => hold.player !== player);
    const onePerNetwork = new Map(others.map((hold) => [hold.visitor.origin, hold]));
    const own = others.filter(({ visitor }) => visitor.origin === origin);
    return new Set([...own, ...onePerNetwork.values()].map((hold) => hold.player)).size;
  }

  /** With a `visitor`, only a seat that it reserved itself. */
  has(session: Hex, player: Address, visitor?: Visitor): boolean {
    return this.#at(session).some((hold) => isFor(hold, player, visitor));
  }

  heldBy(visitor: Visitor): { session: Hex; player: Address }[] {
    return [...this.#bySession.values()].flat().filter((hold) => hold.visitor === visitor);
  }

  hold(session: Hex, player: Address, visitor: Visitor): void {
    const timer = setTimeout(() => this.release(session, player, visitor), HOLD_MS).unref();
    this.#bySession.set(session, [...this.#at(session), { session, player, visitor, timer }]);
  }

  /** With a `visitor`, only a seat that it reserved itself. */
  release(session: Hex, player: Address, visitor?: Visitor): void {
    const released = this.#at(session).filter((hold) => isFor(hold, player, visitor));
    if (released.length === 0) return;
    for (const { timer } of released) clearTimeout(timer);
    const kept = this.#at(session).filter((hold) => !released.includes(hold));
    if (kept.length > 0) this.#bySession.set(session, kept);
    else this.#bySession.delete(session);
    this.onRelease();
  }

  #at(session: Hex): Hold[] {
    return this.#bySession.get(session) ?? [];
  }
}

function isFor(hold: Hold, player: Address, visitor = hold.visitor): boolean {
  return hold.player === player && hold.visitor === visitor;
}
