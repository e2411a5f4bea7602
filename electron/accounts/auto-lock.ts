import { join } from 'node:path';
import * as z from 'zod';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';
import type { Keystore } from './keystore/keystore';
import type { Wallet } from './wallet';

const POLL_MS = 5000;
const DEFAULT_IDLE_MINUTES = 15;

/** 0 is never. */
export const idleMinutesSchema = z.int().min(0).max(1440);
const schema = z.object({ idleMinutes: idleMinutesSchema });

/** The part of Electron's `powerMonitor` that tells whether the user is there. */
export interface Presence extends Pick<NodeJS.EventEmitter, 'on'> {
  getSystemIdleState(thresholdSeconds: number): 'active' | 'idle' | 'locked' | 'unknown';
}

/** Locks every key file when the computer sleeps, its screen locks, or it is left alone. */
export class AutoLock {
  readonly #file: SettingsFile<typeof schema>;
  #idleMinutes = DEFAULT_IDLE_MINUTES;
  #lastUnlock = Date.now();
  readonly #unlocked = new Set<Wallet>();
  #poll?: NodeJS.Timeout;
  readonly #loaded: Promise<void>;

  constructor(
    private readonly keystore: Keystore,
    dataFolder: string,
  ) {
    const path = join(dataFolder, 'locking.json');
    this.#file = new SettingsFile(path, new StoredFormat(1, schema), {
      idleMinutes: DEFAULT_IDLE_MINUTES,
    });
    // A damaged setting must not turn locking off.
    this.#loaded = this.#file.read().then(
      ({ idleMinutes }) => void (this.#idleMinutes = idleMinutes),
      () => undefined,
    );
  }

  async idleMinutes(): Promise<number> {
    await this.#loaded;
    return this.#idleMinutes;
  }

  async setIdleMinutes(idleMinutes: number): Promise<void> {
    await this.#loaded;
    await this.#file.update(() => ({ idleMinutes }));
    this.#idleMinutes = idleMinutes;
  }

  start(presence: Presence): void {
    const lock = () => this.keystore.lockAll();
    presence.on('suspend', lock);
    presence.on('lock-screen', lock);
    this.keystore.events.subscribe(({ kind, wallet }) => {
      if (kind === 'opened') this.#lastUnlock = Date.now();
      if (wallet.status().state === 'ready') this.#unlocked.add(wallet);
      else this.#unlocked.delete(wallet);
    });
    this.#poll = setInterval(() => this.#isAway(presence) && lock(), POLL_MS).unref();
  }

  stop(): void {
    clearInterval(this.#poll);
  }

  /** Linux has no `lock-screen` event, so the screen's state is asked for as well. */
  #isAway(presence: Presence): boolean {
    // Asking blocks until the display server answers, so it is done only with something to lock.
    if (this.#unlocked.size === 0) return false;
    const seconds = this.#idleMinutes * 60;
    const state = presence.getSystemIdleState(Math.max(1, seconds));
    if (state === 'locked') return true;
    // Typing a password is activity, even by a route that the system does not count.
    return seconds > 0 && state === 'idle' && Date.now() - this.#lastUnlock >= seconds * 1000;
  }
}
