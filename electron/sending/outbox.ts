import { HongbaoError } from '#shared/errors';
import { knownNetworkOf } from '#shared/known-networks';
import type { Address, Hex } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { NodeRefusal } from '../chain/node/refusal';
import { childController, untilAborted } from '../support/abort';
import { broadcast, mayHaveArrived } from './broadcast';
import { newEntry, versionOf, type SignedVersion } from './draft';
import { isFromEarlierChain, itemOf, statusOf, waitingVersion, withRefusal } from './entry';
import type { Entry } from './entry';
import { outcomeOf } from './follow';
import { Journal } from './journal';
import { chooseNonce, type Counts, type NonceChoice, type NonceWish } from './nonces';
import { highestCost } from './pricing';
import { ActivityWatcher } from './watcher';

/** A chain that makes no block for this long mines on demand, and will give no confirmations. */
const STANDSTILL_MS = 20_000;

/**
 * One data folder's transactions. It is the one authority on its accounts' nonces, for every
 * process that uses the folder, and follows what was sent until that is confirmed.
 */
export class Outbox {
  readonly journal: Journal;
  readonly watcher: ActivityWatcher;

  constructor(folder: string) {
    this.journal = new Journal(folder);
    this.watcher = new ActivityWatcher(this.journal);
  }

  /** The account's entries that are still being followed. See `Journal.live`. */
  async live(chain: Chain, from: Address, mayMatter?: (entry: Entry) => boolean) {
    const entries = await this.journal.live(chain.network, from, mayMatter);
    const origin = entries.some((entry) => entry.origin) ? await chain.origin() : undefined;
    return entries.filter((entry) => !isFromEarlierChain(entry, origin));
  }

  /** The account's transactions that are not yet in a block. */
  async waiting(chain: Chain, from: Address) {
    const next = await chain.nonce(from, 'latest');
    return (await this.live(chain, from, ({ nonce }) => nonce >= next)).flatMap((entry) => {
      const version = waitingVersion(entry);
      return version ? { ...version, entry } : [];
    });
  }

  /** The balance, less the most that waiting transactions can take before the one at `nonce`. */
  async freeBalance(chain: Chain, from: Address, nonce = Infinity): Promise<bigint> {
    // In this order a block in between is counted twice, and never not at all.
    const earlier = (await this.waiting(chain, from)).filter(({ entry }) => entry.nonce < nonce);
    const claimed = earlier.reduce((sum, { transaction }) => sum + highestCost(transaction), 0n);
    const free = (await chain.balance(from)) - claimed;
    return free > 0n ? free : 0n;
  }

  /** It asks the node nothing, so it can run under the journal's lock. */
  async chooseNonce(chain: Chain, counts: Counts, wish: NonceWish): Promise<NonceChoice> {
    const least = wish.nonce ?? counts.known;
    const live = await this.journal.live(chain.network, wish.from, ({ nonce }) => nonce >= least);
    const here = live.filter((entry) => !isFromEarlierChain(entry, counts.origin));
    return chooseNonce(counts, here, wish);
  }

  /** Offers a stored version to the node. Rejects only if that is sure to have been refused. */
  async broadcast(chain: Chain, entry: Entry, { hash, signed }: SignedVersion): Promise<void> {
    try {
      await broadcast(chain, signed);
    } catch (error) {
      // With no answer it may have arrived all the same, so it stays pending and is sent again.
      if (error instanceof NodeRefusal && !(await mayHaveArrived(chain, hash, error))) {
        const refused = (each: Entry) => withRefusal(each, hash, error.message);
        await this.journal.update(chain.network, entry.id, refused);
        throw error;
      }
    } finally {
      this.watcher.wake(chain);
    }
  }

  /** Takes over a transaction that was signed and stored elsewhere, unless it is here already. */
  async adopt(chain: Chain, signed: Hex, about: Pick<Entry, 'from' | 'deployment'>): Promise<void> {
    const { version, nonce } = versionOf(chain, signed, about.deployment);
    const decide = async () => {
      const live = await this.journal.live(chain.network, about.from);
      const isHere = live.some(({ versions }) => versions[0].hash === version.hash);
      return isHere ? undefined : newEntry(about, nonce, version);
    };
    await this.journal.write(chain.network, decide, false);
    this.watcher.wake(chain);
  }

  /** Waits through outages and speed-ups for its confirmations. Rejects if it did not succeed. */
  async confirmed(chain: Chain, id: string, signal?: AbortSignal): Promise<Entry> {
    const waiting = childController(signal);
    const ended = new Promise<Entry>((resolve) => {
      // If a look fails, the watcher's next one tells.
      const take = (asking: Entry | Promise<Entry>) =>
        void Promise.resolve(asking)
          .then((entry) => endOf(chain, entry))
          .then(
            (end) => end && resolve(end),
            () => undefined,
          );
      waiting.signal.throwIfAborted();
      const unsubscribe = this.watcher.seen.subscribe(
        ({ entry }) => entry.id === id && take(entry),
      );
      waiting.signal.addEventListener('abort', unsubscribe);
      this.watcher.watch(chain);
      take(this.journal.get(chain.network, id));
    });
    const entry = await untilAborted(ended, waiting.signal).finally(() => waiting.abort());

    const { status, hash, problem = 'It did not succeed.' } = itemOf(entry);
    if (status === 'confirmed') return entry;
    const how = status === 'replaced' ? 'was cancelled or replaced.' : `failed. ${problem}`;
    throw new HongbaoError('transaction-failed', `The transaction ${hash} ${how}`);
  }
}

/** The entry as it ended, if it has. On a chain that mines on demand, its own block has to do. */
async function endOf(chain: Chain, entry: Entry): Promise<Entry | undefined> {
  if (statusOf(entry) !== 'pending') return entry;
  const { sighting } = entry;
  const mined = entry.versions.find(({ hash }) => hash === sighting?.hash);
  // A named chain that stands still has only missed a slot or two.
  const isStill = () => chain.stillForMs > STANDSTILL_MS && !knownNetworkOf(chain.network.chainId);
  if (!sighting || !mined || !isStill()) return undefined;
  // No block is seen while the node is down, either.
  await chain.head();
  const receipt = isStill() ? await chain.receipt(mined.hash) : undefined;
  return receipt && { ...entry, sighting: { ...sighting, ...outcomeOf(mined, receipt) } };
}
