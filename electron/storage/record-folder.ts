import { join } from 'node:path';
import type * as z from 'zod';
import { listFolder, moveDurably } from './files';
import type { StoredFormat } from './stored-format';

export type Shelf = 'live' | 'finished';

/**
 * One file per record, in `live/` or `finished/`. Resuming after a restart reads only the few that
 * are live, however many have finished.
 */
export class RecordFolder<Schema extends z.ZodType<object, object>> {
  constructor(
    readonly path: string,
    private readonly format: StoredFormat<Schema>,
  ) {}

  /** Sorted. */
  async ids(shelf: Shelf): Promise<string[]> {
    const names = await listFolder(join(this.path, shelf));
    return names.flatMap((name) => /^([\w-]+)\.json$/.exec(name)?.[1] ?? []).sort();
  }

  /** With no shelf, `live` is tried first: a record may move on between the two looks. */
  async read(id: string, shelf?: Shelf): Promise<z.output<Schema> | undefined> {
    if (shelf) return this.format.read(this.#file(shelf, id));
    return (await this.read(id, 'live')) ?? this.read(id, 'finished');
  }

  write(id: string, shelf: Shelf, record: z.output<Schema>): Promise<void> {
    return this.format.write(this.#file(shelf, id), record);
  }

  /** A crash in between leaves the record live, to be finished again. */
  async finish(id: string, record: z.output<Schema>): Promise<void> {
    await this.write(id, 'live', record);
    await moveDurably(this.#file('live', id), this.#file('finished', id));
  }

  #file(shelf: Shelf, id: string): string {
    if (!/^[\w-]+$/.test(id)) throw new TypeError('A record id must be a plain file name.');
    return join(this.path, shelf, `${id}.json`);
  }
}
