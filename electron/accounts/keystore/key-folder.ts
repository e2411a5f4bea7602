import { watch, type FSWatcher } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { listFolder } from '../../storage/files';
import { Queue } from '../../support/queue';
import { forEachSliced, mayBeKeyFile, readEntry, type FolderEntry } from './folder-scan';

/** Gathers the several events of one copy. */
const SETTLE_MS = 10;
const POLL_MS = 500;

type Listener = (path: string, entry: FolderEntry | undefined) => void;

/** What a key folder holds. After the first look, only files that changed are read. */
export class KeyFolder {
  /** Junk is remembered too, so that it is not read again. */
  readonly #entries = new Map<string, FolderEntry | undefined>();
  readonly #touched = new Set<string>();
  readonly #reads = new Queue();
  #watcher?: FSWatcher | undefined;
  #settle?: NodeJS.Timeout | undefined;
  #poll?: NodeJS.Timeout;
  #seen = { identity: '', modified: 0 };
  #closed = false;

  constructor(
    readonly path: string,
    private readonly onChange: Listener,
  ) {}

  entries(): FolderEntry[] {
    return [...this.#entries.values()].filter((entry) => entry !== undefined);
  }

  /** Catches up with files that came or went, and with those that the watcher reported. */
  sync(): Promise<void> {
    return this.#reads.run(async () => {
      const present = new Set((await listFolder(this.path)).filter(mayBeKeyFile));
      for (const name of present) if (!this.#entries.has(name)) this.#touched.add(name);
      for (const name of this.#entries.keys()) if (!present.has(name)) this.#touched.add(name);
      await this.#readTouched();
      for (const [name, entry] of this.#entries) {
        if (!entry && !present.has(name)) this.#entries.delete(name);
      }
    });
  }

  /** Reads one file again, now. */
  refresh(name: string): void {
    if (this.#closed) return;
    const path = join(this.path, name);
    const [before, entry] = [this.#entries.get(name), readEntry(path)];
    this.#entries.set(name, entry);
    if (before?.fingerprint !== entry?.fingerprint) this.onChange(path, entry);
  }

  /**
   * The watcher gives changes at once. The poll, one `stat`, covers what a watcher misses: a folder
   * that appears or is replaced, a network drive, an overflowing event queue.
   */
  async watch(): Promise<void> {
    await this.#look();
    if (this.#closed) return;
    // A folder that cannot be listed now is tried again when it next changes.
    this.#poll ??= setInterval(() => void this.#look().catch(() => undefined), POLL_MS).unref();
  }

  close(): void {
    this.#closed = true;
    this.#watcher?.close();
    clearTimeout(this.#settle);
    clearInterval(this.#poll);
  }

  async #look(): Promise<void> {
    const stats = await stat(this.path).catch(() => undefined);
    const identity = stats ? `${stats.dev}:${stats.ino}:${stats.birthtimeMs}` : 'missing';
    const before = this.#seen;
    this.#seen = { identity, modified: stats?.mtimeMs ?? 0 };
    if (this.#closed) return;
    if (identity !== before.identity) {
      this.#attachWatcher();
      for (const name of this.#entries.keys()) this.#touched.add(name);
    }
    if (identity !== before.identity || this.#seen.modified !== before.modified) await this.sync();
  }

  #attachWatcher(): void {
    this.#watcher?.close();
    try {
      this.#watcher = watch(this.path, { persistent: false }, (_kind, name) => this.#touch(name));
      this.#watcher.on('error', () => (this.#seen.identity = ''));
    } catch {
      this.#watcher = undefined;
    }
  }

  #touch(name: string | null): void {
    if (name === null || !mayBeKeyFile(name)) return;
    this.#touched.add(name);
    this.#settle ??= setTimeout(() => {
      this.#settle = undefined;
      void this.#reads.run(() => this.#readTouched());
    }, SETTLE_MS).unref();
  }

  #readTouched(): Promise<void> {
    const names = [...this.#touched].sort();
    this.#touched.clear();
    return forEachSliced(names, (name) => this.refresh(name));
  }
}
