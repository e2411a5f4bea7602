import type { Block } from './schemas';

const QUICKEST_MS = 250;
/** Until the pace of a chain that is not on this computer has been seen. */
const ASSUMED_MS = 1000;
const SLOWEST_MS = 12_000;
/** Deadlines are an hour long, so a look this often misses nothing. */
const RELAXED_MS = 10_000;
/** A local chain that mines on demand may move at any moment, and asking it costs nothing. */
const RELAXED_ON_DEMAND_MS = 2000;
const SAMPLES = { least: 3, most: 8 };
/** A block that appears between two looks this close together was made at about that time. */
const WITNESSED_WITHIN_MS = 30_000;

interface ChainKind {
  isLocal: boolean;
  minesOnDemand: boolean;
}

/** What the newest blocks have shown: the chain's time, its pace, and whether it still moves. */
export class HeadTracker {
  #head?: Block;
  #lookedAt = -Infinity;
  #movedAt = Date.now();
  #hasJustMoved = false;
  #clock?: { time: bigint; at: number } | undefined;
  #intervalsMs: number[] = [];

  get head(): Block | undefined {
    return this.#head;
  }

  /** For how long the head has been seen not to move. */
  get stillForMs(): number {
    return Date.now() - this.#movedAt;
  }

  /** The chain's time, if it is known when the head was made. */
  get now(): bigint | undefined {
    const clock = this.#clock;
    return clock && clock.time + BigInt(Math.floor((performance.now() - clock.at) / 1000));
  }

  setClock(time: bigint): void {
    this.#clock = { time, at: performance.now() };
  }

  saw(head: Block): void {
    const before = this.#head;
    const isWitnessed = performance.now() - this.#lookedAt < WITNESSED_WITHIN_MS;
    this.#lookedAt = performance.now();
    this.#head = head;
    this.#hasJustMoved = head.hash !== before?.hash;
    if (!this.#hasJustMoved) return;

    this.#movedAt = Date.now();
    this.#clock = undefined;
    if (isWitnessed) this.setClock(head.timestamp);
    if (before && head.number > before.number) {
      const each =
        (1000 * Number(head.timestamp - before.timestamp)) / (head.number - before.number);
      this.#intervalsMs = [...this.#intervalsMs, each].slice(-SAMPLES.most);
    }
  }

  paceMs({ isLocal, minesOnDemand }: ChainKind): number {
    if (minesOnDemand || this.#intervalsMs.length < SAMPLES.least)
      return isLocal ? QUICKEST_MS : ASSUMED_MS;
    return Math.max(Math.min(...this.#intervalsMs, SLOWEST_MS), QUICKEST_MS);
  }

  /**
   * How long to wait for the next look: about a block just after news, and longer as things stay
   * quiet. Every pause ends on a beat of one clock, so that all who wait share one request.
   */
  pauseAfter(quietMs: number, chain: ChainKind): number {
    const relaxed = chain.isLocal && !this.#hasJustMoved ? RELAXED_ON_DEMAND_MS : RELAXED_MS;

    let beat = this.paceMs(chain);
    while (2 * beat <= Math.min(quietMs / 2, relaxed)) beat *= 2;
    const untilBeat = beat - (performance.now() % beat);
    return untilBeat < beat / 4 ? untilBeat + beat : untilBeat;
  }
}
