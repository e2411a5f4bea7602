import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { getIcapAddress } from 'ethers';
import type { Account } from '#shared/account';
import { expectedTries, parseVanityPattern } from '#shared/keys/vanity';
import type { VanityPattern, VanityProgress, VanityWish } from '#shared/keys/vanity';
import { usingKey } from '../keystore/formats/key-file';
import type { Keystore } from '../keystore/keystore';
import { requirePrivateKey, type PrivateKey } from '../keystore/private-key';
import { startWorker } from '../../support/workers';
import { STOP, TRIED } from './job';

const PROGRESS_MS = 250;

export interface SearchOptions {
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: VanityProgress) => void) | undefined;
  /** By default all cores but one. */
  workers?: number | undefined;
}

async function search(pattern: VanityPattern, options: SearchOptions): Promise<PrivateKey> {
  const { signal, onProgress, workers = Math.max(1, availableParallelism() - 1) } = options;
  signal?.throwIfAborted();
  const shared = new BigInt64Array(new SharedArrayBuffer(16));
  const [expected, started] = [expectedTries(pattern), performance.now()];
  const reporter = setInterval(() => {
    const tried = Number(Atomics.load(shared, TRIED));
    if (tried === 0) return;
    const perSecond = tried / ((performance.now() - started) / 1000);
    const chance = -Math.expm1(-tried / expected);
    onProgress?.({ tried, perSecond, expectedSeconds: expected / perSecond, chance });
  }, PROGRESS_MS);

  // Workers are asked to stop, never terminated: that can abort the process inside a native call.
  const stop = () => void Atomics.store(shared, STOP, 1n);
  signal?.addEventListener('abort', stop);
  const found: Uint8Array[] = [];
  try {
    const running = Array.from({ length: workers }, () =>
      startWorker('vanity', { workerData: { pattern, shared } }).on('message', (key: Uint8Array) =>
        found.push(key),
      ),
    );
    await Promise.all(running.map((worker) => once(worker, 'exit')));
    signal?.throwIfAborted();
    return requirePrivateKey(found[0]);
  } finally {
    stop();
    clearInterval(reporter);
    signal?.removeEventListener('abort', stop);
    for (const key of found) key.fill(0);
  }
}

/** Makes keys whose addresses have a wanted shape. */
export class Vanity {
  constructor(private readonly keystore: Keystore) {}

  /** The password comes first, so that a key is on disk the moment it is found. */
  async create(wish: VanityWish, password: string, options: SearchOptions = {}): Promise<Account> {
    const key = await search(parseVanityPattern(wish), options);
    return (await usingKey(key, () => this.keystore.store(key, password))).account;
  }

  /** As in geth, an address whose first byte is zero, which makes it fit a direct ICAP. */
  async createIcap(password: string): Promise<Account & { icap: string }> {
    const account = await this.create({ prefix: '00' }, password, { workers: 1 });
    return { ...account, icap: getIcapAddress(account.address) };
  }
}
