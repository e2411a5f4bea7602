import { join } from 'node:path';
import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import type { Network } from '#shared/network';
import type { ActivityPage } from '#shared/payments';
import type { Address } from '#shared/primitives';
import { withFileLock } from '../storage/file-lock';
import { RecordFolder, type Shelf } from '../storage/record-folder';
import { Emitter } from '../support/emitter';
import { Queue } from '../support/queue';
import { entryFormat, itemOf, mapVersions, statusOf, type Entry, type EntrySchema } from './entry';

type Place = Pick<Network, 'id'>;

function shelfOf(byNetwork: Map<string, Map<string, Entry>>, { id }: Place): Map<string, Entry> {
  const entries = byNetwork.get(id) ?? new Map<string, Entry>();
  byNetwork.set(id, entries);
  return entries;
}

/** The user's transactions on each network, one file each. The app and commands may share it. */
export class Journal {
  /** Fires after a change made by this process. */
  readonly changed = new Emitter();
  readonly #writes = new Queue();
  /** Each live entry as it was last read, by which a search passes over most files unread. */
  readonly #lastRead = new Map<string, Map<string, Entry>>();
  /** What the disk would not take. It stands in for the file until a later write succeeds. */
  readonly #unsaved = new Map<string, Map<string, Entry>>();

  constructor(private readonly folder: string) {}

  async get(network: Place, id: string): Promise<Entry> {
    const entry =
      shelfOf(this.#unsaved, network).get(id) ?? (await this.#records(network).read(id));
    if (!entry) throw new HongbaoError('not-found', 'There is no such transaction.');
    return entry;
  }

  /**
   * Those still being followed, by nonce. A damaged file is left out: it must not stop a reveal.
   * `mayMatter` can be given an entry as it was at an earlier reading.
   */
  async live(
    network: Place,
    from?: Address,
    mayMatter: (entry: Entry) => boolean = () => true,
  ): Promise<Entry[]> {
    const lastRead = shelfOf(this.#lastRead, network);
    const entries: Entry[] = [];
    const ids = await this.#ids(network, 'live', from);
    // Another process may have retired some.
    if (from === undefined) for (const id of lastRead.keys()) if (!ids.has(id)) lastRead.delete(id);
    for (const id of ids) {
      const known = lastRead.get(id);
      if (known && !mayMatter(known)) continue;
      const entry = await this.#readLive(network, id).catch((error: unknown) => {
        if (!hasCode(error, 'damaged', 'newer-version')) throw error;
      });
      if (entry && (known ?? mayMatter(entry))) entries.push(entry);
    }
    return entries.sort((a, b) => a.nonce - b.nonce || a.createdAt - b.createdAt);
  }

  /** The live entries as they were last read. A busy host has too many to read again and again. */
  remembered(network: Place): Entry[] {
    return [...shelfOf(this.#lastRead, network).values()];
  }

  /** Newest first. Only the files on the page are read. */
  async page(network: Place, from: Address, offset: number, limit: number): Promise<ActivityPage> {
    const live = await this.#ids(network, 'live', from);
    const ids = new Set([...live, ...(await this.#ids(network, 'finished', from))]);
    const page: ActivityPage = { total: ids.size, items: [], unreadable: [] };
    const newestFirst = [...ids].sort().reverse();
    for (const id of newestFirst.slice(offset, offset + limit)) {
      await this.get(network, id).then(
        (entry) => page.items.push(itemOf(entry)),
        (error: unknown) => page.unreadable.push(toFailure(error).message),
      );
    }
    return page;
  }

  /**
   * Stores what `decide` gives, if anything. No process writes between its reads and that. With
   * `evenUnsaved`, a disk that fails is no error, and the entry is kept in memory instead.
   */
  async write(network: Place, decide: () => Promise<Entry | undefined>, evenUnsaved: boolean) {
    const unsaved = shelfOf(this.#unsaved, network);
    const entry = await this.#writes.run(async () => {
      try {
        return await this.#locked(network, async (records) => {
          const decided = await decide();
          if (!decided) return undefined;
          await records.write(decided.id, 'live', decided);
          unsaved.delete(decided.id);
          return decided;
        });
      } catch (error) {
        if (!evenUnsaved || toFailure(error).code !== 'file-failed') throw error;
        const decided = await decide();
        if (decided) unsaved.set(decided.id, decided);
        return decided;
      }
    });
    if (!entry) return undefined;
    shelfOf(this.#lastRead, network).set(entry.id, entry);
    this.changed.emit();
    return entry;
  }

  /** Changes an entry that is still live. What the chain can tell again need not reach the disk. */
  update(
    network: Place,
    id: string,
    change: (entry: Entry) => Entry | undefined,
    evenUnsaved = true,
  ) {
    const decide = async () => {
      const entry = await this.#readLive(network, id);
      return entry && change(entry);
    };
    return this.write(network, decide, evenUnsaved);
  }

  /** Stops following an entry that has ended, and forgets its signed bytes. */
  retire(network: Place, id: string): Promise<void> {
    const finish = async (records: RecordFolder<EntrySchema>) => {
      const entry = await this.#readLive(network, id);
      if (entry && statusOf(entry) === 'pending') return;
      const bare = entry && mapVersions(entry, (version) => ({ ...version, signed: undefined }));
      if (bare) await records.finish(id, bare);
      for (const kept of [this.#unsaved, this.#lastRead]) shelfOf(kept, network).delete(id);
    };
    return this.#writes.run(() => this.#locked(network, finish));
  }

  async #readLive(network: Place, id: string): Promise<Entry | undefined> {
    const entry =
      shelfOf(this.#unsaved, network).get(id) ?? (await this.#records(network).read(id, 'live'));
    if (entry) shelfOf(this.#lastRead, network).set(id, entry);
    return entry;
  }

  #locked<T>(network: Place, task: (records: RecordFolder<EntrySchema>) => Promise<T>): Promise<T> {
    const records = this.#records(network);
    return withFileLock(join(records.path, 'lock'), () => task(records));
  }

  async #ids(network: Place, shelf: Shelf, from = ''): Promise<Set<string>> {
    const unsaved = shelf === 'live' ? shelfOf(this.#unsaved, network).keys() : [];
    const ids = [...(await this.#records(network).ids(shelf)), ...unsaved];
    const account = from.toLowerCase();
    return new Set(ids.filter((id) => id.includes(account)));
  }

  /** A network's id may have come from a backup, so it is not trusted as a path. */
  #records({ id }: Place): RecordFolder<EntrySchema> {
    const name = id.replace(/[^a-z0-9-]/g, (character) => `_${character.charCodeAt(0)}_`);
    return new RecordFolder(join(this.folder, name), entryFormat);
  }
}
