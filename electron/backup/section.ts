import type * as z from 'zod';
import type { StoredFile } from '../storage/stored-file';
import type { StoredFormat } from '../storage/stored-format';

export interface BackupItem {
  /** Unique in its section. It comes back from an untrusted file, so `check` must vet it too. */
  id: string;
  content: string;
  /** Stored only encrypted, under the backup's password. */
  secret: boolean;
}

/** One kind of data that travels in a backup's manifest, beside the key files. */
export interface BackupSection {
  readonly name: string;
  collect(): Promise<BackupItem[]>;
  /** Throws if the item is not valid. Every item is checked before any is restored. */
  check(item: BackupItem): void;
  /** Never overwrites: what is already here is `kept`. */
  restore(item: BackupItem): Promise<'added' | 'kept'>;
  /** What is left for the user to do. Asked at the end of a restore that added to this section. */
  advice?(): Promise<string[]>;
}

interface Collection<Value> {
  read(): Promise<Value>;
  size(value: Value): number;
  /** Adds what is missing, and changes nothing else. */
  merge(value: Value): Promise<unknown>;
}

/** A small collection that travels whole, as one item. */
export function wholeSection<Schema extends z.ZodType<object, object>>(
  name: string,
  format: StoredFormat<Schema>,
  collection: Collection<z.output<Schema>>,
): BackupSection {
  const parse = ({ content }: BackupItem) => format.parse(Buffer.from(content), 'It');
  const size = async () => collection.size(await collection.read());
  return {
    name,
    async collect() {
      const value = await collection.read();
      if (collection.size(value) === 0) return [];
      return [{ id: 'all', content: format.serialize(value), secret: false }];
    },
    check: (item) => void parse(item),
    async restore(item) {
      const before = await size();
      await collection.merge(parse(item));
      return (await size()) > before ? 'added' : 'kept';
    },
  };
}

/** A settings file that travels whole. */
export function fileSection<Schema extends z.ZodType<object, object>>(
  name: string,
  file: StoredFile<Schema>,
  rules: {
    size(value: z.output<Schema>): number;
    merged(here: z.output<Schema>, backedUp: z.output<Schema>): z.output<Schema>;
  },
): BackupSection {
  return wholeSection(name, file.format, {
    read: () => file.read(),
    size: (value) => rules.size(value),
    merge: (backedUp) => file.update((here) => rules.merged(here, backedUp)),
  });
}
