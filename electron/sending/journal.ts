import { join } from 'node:path';
import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import type { Network } from '#shared/network';
import type { ActivityPage } from '#shared/payments';
import type { Address } from '#shared/primitives';
import { withFileLock } from '../storage/file-lock';
import { RecordFolder, type Shelf } from '../storage/record-folder';
import { Emitter } from '../support/emitter';
import { Queue } from '../support/queue';
import { entryFormat, itemOf, mapVersions, type Entry, type EntrySchema } from './entry';

type Place = Pick<Network, 'id'>;

/** The user's transactions on each network, one file each. The app and commands may share it. */
export class Journal {
  /** Fires after a change made by this process. */
  readonly changed = new Emitter();
  readonly #writes = new Queue();

  constructor(private readonly folder: string) {}

  async get(network: Place, id: string): Promise<Entry> {
    const entry = await this.#records(network).read(id);
    if (!entry) throw new HongbaoError('not-found', 'There is no such transaction.');
    return entry;
  }

  /** Those still being followed, by nonce. A damaged file is left out: it must not stop a reveal. */
  async live(network: Place, from?: Address): Promise<Entry[]> {
    const records = this.#records(network);
    const entries: Entry[] = [];
    for (const id of await this.#ids(network, 'live', from)) {
      const entry = await records.read(id, 'live').catch((error: unknown) => {
        if (!hasCode(error, 'damaged', 'newer-version')) throw error;
      });
      if (entry) entries.push(entry);
    }
    return entries.sort((a, b) => a.nonce - b.nonce);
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

  /** Stores what `decide` gives, if anything. No process writes between its reads and that. */
  async write(network: Place, decide: () => Promise<Entry | undefined>) {
    const entry = await this.#locked(network, async (records) => {
      const decided = await decide();
      if (decided) await records.write(decided.id, 'live', decided);
      return decided;
    });
    if (entry) this.changed.emit();
    return entry;
  }

  /** Changes an entry that is still live. */
  update(network: Place, id: string, change: (entry: Entry) => Entry | undefined) {
    return this.write(network, async () => {
      const entry = await this.#records(network).read(id, 'live');
      return entry && change(entry);
    });
  }

  /** Stops following an entry, and forgets its signed bytes. */
  retire(network: Place, id: string): Promise<void> {
    return this.#locked(network, async (records) => {
      const entry = await records.read(id, 'live');
      const bare = entry && mapVersions(entry, (version) => ({ ...version, signed: undefined }));
      if (bare) await records.finish(id, bare);
    });
  }

  #locked<T>(network: Place, task: (records: RecordFolder<EntrySchema>) => Promise<T>): Promise<T> {
    const records = this.#records(network);
    return this.#writes.run(() => withFileLock(join(records.path, 'lock'), () => task(records)));
  }

  async #ids(network: Place, shelf: Shelf, from = ''): Promise<string[]> {
    return (await this.#records(network).ids(shelf)).filter((id) =>
      id.includes(from.toLowerCase()),
    );
  }

  /** A network's id may have come from a backup, so it is not trusted as a path. */
  #records({ id }: Place): RecordFolder<EntrySchema> {
    const name = id.replace(/[^a-z0-9-]/g, (character) => `_${character.charCodeAt(0)}_`);
    return new RecordFolder(join(this.folder, name), entryFormat);
  }
}
