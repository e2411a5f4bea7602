import { hasCode } from '#shared/errors';
import type { Network } from '#shared/network';
import { Emitter } from '../support/emitter';
import { Loop } from '../support/loop';
import type { Chain } from '../chain/chain';
import type { Networks } from '../chain/networks';
import { itemOf } from './entry';
import { follow } from './follow';

const FIRST_LOOK_MS = 200;
const SLOWEST_PENDING_MS = 4000;
/** With nothing pending. It is also how soon a command's transaction is taken over. */
const RESTING_MS = 60_000;
const NODE_TROUBLES = [
  'network-unreachable',
  'limit-exceeded',
  'wrong-network',
  'cancelled',
] as const;

/** Follows the journal's transactions, with a loop for each network, so a dead node delays no other. */
export class ActivityWatcher {
  /** Fires for what is not a node's trouble, since that shows as the node's health. */
  readonly failed = new Emitter<unknown>();
  readonly #loops = new Map<string, { loop: Loop; pause: number }>();
  readonly #lastUsed = new Map<string, Network>();
  #stopped = false;

  constructor(
    private readonly networks: Networks,
    private readonly chainFor = (network: Network): Chain => networks.chain(network),
  ) {
    networks.outbox.sent.subscribe((network) => {
      this.#lastUsed.set(network.id, network);
      this.wake(network);
    });
  }

  async start(): Promise<void> {
    for (const network of await this.networks.all()) this.ensure(network);
  }

  /** Takes up a network that was added since the start. */
  ensure(network: Network): void {
    if (!this.#loops.has(network.id)) this.wake(network);
  }

  /** Looks at everything on a network now. */
  wake({ id }: Network): void {
    if (this.#stopped) return;
    const known = this.#loops.get(id);
    if (known) {
      known.pause = FIRST_LOOK_MS;
      known.loop.wake();
      return;
    }
    let lookedAtAll = 0;
    const step = async () => {
      const includeEnded =
        watch.pause === FIRST_LOOK_MS || performance.now() - lookedAtAll >= RESTING_MS / 2;
      const { pause } = watch;
      watch.pause = Math.min(2 * pause, SLOWEST_PENDING_MS);
      const hasPending = await this.#look(id, includeEnded);
      if (includeEnded) lookedAtAll = performance.now();
      return hasPending ? pause : RESTING_MS;
    };
    const warn = (error: unknown) => {
      if (!hasCode(error, ...NODE_TROUBLES)) this.failed.emit(error);
    };
    const watch = { loop: new Loop(step, warn), pause: FIRST_LOOK_MS };
    this.#loops.set(id, watch);
  }

  /** A look that is waiting for a node is not waited for: every write is safe to cut short. */
  stop(): void {
    this.#stopped = true;
    for (const { loop } of this.#loops.values()) void loop.stop();
  }

  async #look(id: string, includeEnded: boolean): Promise<boolean> {
    const saved = (await this.networks.all()).find((each) => each.id === id);
    // A game can be played on a network that was never saved, or has been removed.
    const network = saved ?? this.#lastUsed.get(id);
    if (!network) return false;
    const { journal } = this.networks.outbox;
    let hasPending = false;
    for (const entry of await journal.live(network)) {
      if (this.#stopped || (!includeEnded && itemOf(entry).status !== 'pending')) continue;
      const followed = await follow(journal, this.chainFor(network), entry);
      hasPending ||= itemOf(followed).status === 'pending';
    }
    return hasPending;
  }
}
