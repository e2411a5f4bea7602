import * as z from 'zod';
import { findInReceipts } from './block-logs';
import type { Chain } from './chain';
import { refusedAs } from './node/refusal';
import type { ChainLog, LogFilter } from './reader';

const WIDEST_PAGE = 10_000;
/** After this many full pages a wider one is tried, in case the refusal was a passing one. */
const PAGES_BEFORE_WIDENING = 16;
/** One call gives up after this many, so that its caller can save the progress and report it. */
const STEPS_PER_CALL = 50;

export const searchProgressSchema = z.object({
  /** The contract's state shows that the event is in no earlier block. */
  from: z.int().nonnegative(),
  /** The blocks between the two have been read. */
  next: z.int().nonnegative(),
});
export type SearchProgress = z.output<typeof searchProgressSchema>;

/** Whether the contract's state after a block shows that the event has happened. */
type HadHappened = (blockNumber: number) => Promise<boolean>;

/**
 * Finds the log of an event that happens once, when a contract's state shows that it has. So an
 * empty answer cannot lose it. It halves the range by that state while the node has it, reads what
 * is left in pages that shrink until the node accepts them, and turns to receipts if that fails.
 */
export class LogSearch {
  #from: number;
  #next: number;
  /** The event is in this block or an earlier one. Known once the range has been narrowed. */
  #by?: number | undefined;
  #page = WIDEST_PAGE;
  #fullPages = 0;
  #isHinted = false;
  /** The node's logs have left the event out. */
  #distrustsLogs = false;

  constructor(
    private readonly chain: Chain,
    private readonly filter: LogFilter,
    private readonly hadHappened: HadHappened,
    /** Where to begin again should the progress prove wrong, as after a deep reorganisation. */
    private readonly earliest: number,
    saved?: SearchProgress,
  ) {
    this.#from = saved?.from ?? earliest;
    this.#next = saved?.next ?? earliest;
  }

  get progress(): SearchProgress {
    return { from: this.#from, next: this.#next };
  }

  /** The event had not happened by the end of this block. */
  notBy(blockNumber: number): void {
    this.#beginAt(blockNumber + 1);
  }

  /** The contract names this block. That is taken once, and only if it lies where the event must. */
  hint(blockNumber: number | undefined, head: number): void {
    if (this.#isHinted || blockNumber === undefined) return;
    this.#isHinted = true;
    if (blockNumber < this.earliest || blockNumber > head) return;
    this.#from = this.#next = this.#by = blockNumber;
  }

  /** Nothing if it is not found yet. The next call goes on from there, as it does after an error. */
  async find(head: number): Promise<ChainLog | undefined> {
    let hasLogs = true;
    for (let step = 0; step < STEPS_PER_CALL; step++) {
      const last = Math.min(this.#by ?? head, head);
      if (this.#next > last) {
        if (!this.#startOver()) return undefined;
        continue;
      }
      const readsLogs = hasLogs && !this.#distrustsLogs;
      const to = Math.min(last, readsLogs ? this.#next + this.#page - 1 : this.#next);
      if (to < last && this.#by === undefined) {
        await this.#narrow(head);
        continue;
      }

      const logs = readsLogs
        ? await this.#readPage(to)
        : [await findInReceipts(this.chain, this.filter, to)];
      if (!logs) hasLogs = to > this.#next;
      else if (logs[0]) return this.#found(logs[0], head);
      else this.#next = to + 1;
    }
    return undefined;
  }

  /** Nothing if the node refuses. */
  async #readPage(to: number): Promise<ChainLog[] | undefined> {
    const width = to - this.#next + 1;
    const logs = await this.chain.logs(this.filter, this.#next, to).catch(refusedAs(undefined));
    if (!logs) this.#page = Math.ceil(width / 2);
    else if (++this.#fullPages % PAGES_BEFORE_WIDENING === 0)
      this.#page = Math.min(2 * this.#page, WIDEST_PAGE);
    return logs;
  }

  async #narrow(head: number): Promise<void> {
    let [oldestServed, by] = [this.#next, head];
    while (oldestServed < by) {
      const middle = Math.floor((oldestServed + by) / 2);
      // Most nodes keep the state of recent blocks only.
      const hadHappened = await this.hadHappened(middle).catch(refusedAs(undefined));
      if (hadHappened) by = middle;
      else oldestServed = middle + 1;
      if (hadHappened === false) this.#from = this.#next = middle + 1;
    }
    this.#by = by;
  }

  /** The range held no such log. Says whether there is another way to try at once. */
  #startOver(): boolean {
    const hasTriedAll = this.#distrustsLogs;
    this.#beginAt(hasTriedAll ? this.earliest : this.#from);
    this.#distrustsLogs = !hasTriedAll;
    return !hasTriedAll;
  }

  /** Until it is confirmed the event may move to another block, and is then looked for again. */
  #found(log: ChainLog, head: number): ChainLog {
    this.#beginAt(Math.min(log.blockNumber, this.chain.confirmedHeight(head) + 1));
    return log;
  }

  #beginAt(blockNumber: number): void {
    this.#from = this.#next = blockNumber;
    this.#by = undefined;
    this.#distrustsLogs = false;
  }
}
