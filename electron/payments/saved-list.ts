import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { BackupItem, BackupSection } from '../backup/section';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';

const MAX_ITEMS = 1000;

/** A list that the user keeps, with one item for each key, which travels in backups. */
export class SavedList<Item extends object> {
  readonly #file;
  readonly #itemFormat;

  constructor(
    path: string,
    /** In the plural, for errors and for its section of a backup. */
    private readonly name: string,
    item: z.ZodType<Item, object>,
    private readonly keyOf: (item: Item) => string,
  ) {
    const format = new StoredFormat(1, z.object({ items: z.array(item) }));
    this.#file = new SettingsFile(path, format, { items: [] });
    this.#itemFormat = new StoredFormat(1, item);
  }

  get changed() {
    return this.#file.changed;
  }

  async all(): Promise<Item[]> {
    return (await this.#file.read()).items;
  }

  /** Replaces the item with its key. */
  put(item: Item): Promise<void> {
    return this.#file.update(({ items }) => {
      const place = items.findIndex((each) => this.keyOf(each) === this.keyOf(item));
      if (place >= 0) return { items: items.with(place, item) };
      if (items.length < MAX_ITEMS) return { items: [...items, item] };
      throw new HongbaoError('limit-exceeded', `Hongbao keeps up to ${MAX_ITEMS} ${this.name}.`);
    });
  }

  /** Keeps the item that already has its key. */
  async add(item: Item): Promise<'added' | 'kept'> {
    if ((await this.all()).some((each) => this.keyOf(each) === this.keyOf(item))) return 'kept';
    await this.put(item);
    return 'added';
  }

  remove(matches: (item: Item) => boolean): Promise<void> {
    return this.#file.update(({ items }) => ({ items: items.filter((item) => !matches(item)) }));
  }

  backupSection(): BackupSection {
    const parse = ({ content }: BackupItem) =>
      this.#itemFormat.parse(Buffer.from(content), `One of the backup’s ${this.name}`);
    return {
      name: this.name,
      collect: async () =>
        (await this.all()).map((item) => {
          return { id: this.keyOf(item), content: this.#itemFormat.serialize(item), secret: false };
        }),
      check: parse,
      restore: (item) => this.add(parse(item)),
    };
  }
}
