import { hasCode } from '#shared/errors';
import type { Chain } from '../chain/chain';
import { Emitter } from '../support/emitter';
import { Loop, type Pause } from '../support/loop';
import { statusOf, type Entry } from './entry';
import { Look } from './follow';
import type { Journal } from './journal';

/** With nothing pending. It is also how soon a command's transaction is taken over. */
const RESTING_MS = 60_000;
const NODE_TROUBLES = [
  'network-unreachable',
  'limit-exceeded',
  'wrong-network',
  'cancelled',
] as const;

interface Watch {
  chain: Chain;
  loop: Loop;
  newsAt: number;
  /** When those that have ended were last checked for a reorganisation. */
  recheckedAt: number;
}

/** Follows the journal's transactions, with a loop for each network, so a dead node delays no other. */
export class ActivityWatcher {
  /** Fires for each entry that has been looked at, and says whether that changed its status. */
  readonly seen = new Emitter<{ chain: Chain; entry: Entry; isNews: boolean }>();
  /** Fires for what is not a node's trouble, since that shows as the node's health. */
  readonly failed = new Emitter<unknown>();
  readonly #watches = new Map<string, Watch>();
  #stopped = false;

  constructor(private readonly journal: Journal) {}

  /** Follows a network from now on, through this connection. With nothing live, that asks nothing. */
  watch(chain: Chain): Watch {
    const known = this.#watches.get(chain.network.id);
    if (known) return Object.assign(known, { chain });
    const loop = new Loop(
      () => this.#look(watch),
      (error) => this.#warn(error),
    );
    const watch: Watch = { chain, loop, newsAt: performance.now(), recheckedAt: -Infinity };
    this.#watches.set(chain.network.id, watch);
    return watch;
  }

  /** Looks now at what is pending or, with `all`, at everything. */
  wake(chain: Chain, all = false): void {
    const watch = this.watch(chain);
    watch.newsAt = performance.now();
    if (all) watch.recheckedAt = -Infinity;
    watch.loop.wake();
  }

  /** A look that is waiting for a node is not waited for: every write is safe to cut short. */
  stop(): void {
    this.#stopped = true;
    for (const { loop } of this.#watches.values()) void loop.stop();
  }

  async #look(watch: Watch): Promise<Pause> {
    if (this.#stopped) return 'done';
    const { chain } = watch;
    const isPending = (entry: Entry) => statusOf(entry) === 'pending';
    const includesEnded = performance.now() - watch.recheckedAt >= RESTING_MS / 2;
    if (includesEnded) watch.recheckedAt = performance.now();
    const live = await this.journal.live(chain.network, undefined, isPending);

    // The newest of those that have ended comes first, since its block vouches for the others'.
    const all = includesEnded ? this.journal.remembered(chain.network) : live;
    const ended = all.filter((entry) => !isPending(entry));
    ended.sort((a, b) => (b.sighting?.block?.number ?? 0) - (a.sighting?.block?.number ?? 0));
    const look = new Look(this.journal, chain);
    let hasPending = false;
    const failures: unknown[] = [];
    for (const before of [...live.filter(isPending), ...ended]) {
      if (this.#isStopped()) return 'done';
      // One whose receipt the node will not give must not keep the rest from being followed.
      const entry = await look
        .follow(before)
        .catch((error: unknown) => (failures.push(error), before));
      this.seen.emit({ chain, entry, isNews: statusOf(entry) !== statusOf(before) });
      hasPending ||= isPending(entry);
    }
    if (failures.length > 0 && hasPending) throw failures[0];
    for (const failure of failures) this.#warn(failure);
    return hasPending ? chain.pauseAfter(watch.newsAt) : RESTING_MS;
  }

  #warn(error: unknown): void {
    if (!hasCode(error, ...NODE_TROUBLES)) this.failed.emit(error);
  }

  #isStopped(): boolean {
    return this.#stopped;
  }
}
