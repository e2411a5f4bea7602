import { unwatchFile, watchFile } from 'node:fs';
import { toFailure } from '#shared/errors';
import { Emitter } from '../../support/emitter';
import { Queue } from '../../support/queue';
import type { Backend, Wallet, WalletEvent } from '../wallet';

const POLL_MS = 1000;

/** A backend whose wallets are the records of one file, which another Hongbao may change too. */
export abstract class StoredBackend implements Backend {
  abstract readonly name: string;
  readonly events = new Emitter<WalletEvent>();
  offReason: string | undefined;
  readonly #loads = new Queue();
  #wallets = new Map<string, Wallet>();

  constructor(private readonly path: string) {}

  protected abstract load(): Promise<Wallet[]>;

  start(): Promise<void> {
    watchFile(this.path, { persistent: false, interval: POLL_MS }, this.#fileChanged);
    return this.reload(false);
  }

  stop(): Promise<void> {
    unwatchFile(this.path, this.#fileChanged);
    return Promise.resolve();
  }

  wallets(): Wallet[] {
    return [...this.#wallets.values()];
  }

  /** A damaged file turns this backend off, and leaves the others working. */
  protected reload(announce = true): Promise<void> {
    return this.#loads.run(async () => {
      this.offReason = undefined;
      const loaded = await this.load().catch((error: unknown) => {
        this.offReason = toFailure(error).message;
        return [];
      });
      const before = this.#wallets;
      this.#wallets = new Map(loaded.map((one) => [one.url, before.get(one.url) ?? one]));
      if (!announce) return;
      for (const [url, wallet] of before) {
        if (!this.#wallets.has(url)) this.events.emit({ kind: 'dropped', wallet });
      }
      for (const [url, wallet] of this.#wallets) {
        this.events.emit({ kind: before.has(url) ? 'changed' : 'arrived', wallet });
      }
    });
  }

  readonly #fileChanged = () => void this.reload();
}
