import * as z from 'zod';
import { addressSchema } from '#shared/primitives';
import { hardwarePinSchema, type HardwarePins } from '../accounts/hardware-pins';
import { labelSchema, type Labels } from '../accounts/labels';
import { watchListFormat } from '../accounts/watch-only/watch-list';
import type { WatchOnly } from '../accounts/watch-only/watch-only';
import { StoredFormat } from '../storage/stored-format';
import type { BackupItem, BackupSection } from './section';

interface Collection<Value> {
  read(): Promise<Value>;
  size(value: Value): number;
  /** Adds what is missing, and changes nothing else. */
  merge(value: Value): Promise<unknown>;
}

/** A small collection that travels whole, as one item. */
function wholeSection<Schema extends z.ZodType<object, object>>(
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

const labelsFormat = new StoredFormat(
  1,
  z.object({ labels: z.record(addressSchema, labelSchema) }),
);
const pinsFormat = new StoredFormat(1, z.object({ pins: z.array(hardwarePinSchema) }));

export function accountSections(
  labels: Labels,
  pins: HardwarePins,
  watchOnly: WatchOnly,
): BackupSection[] {
  return [
    wholeSection('labels', labelsFormat, {
      read: async () => ({ labels: await labels.all() }),
      size: (value) => Object.keys(value.labels).length,
      merge: (value) => labels.merge(value.labels),
    }),
    wholeSection('hardware', pinsFormat, {
      read: async () => ({ pins: await pins.all() }),
      size: (value) => value.pins.length,
      merge: (value) => pins.add(value.pins),
    }),
    wholeSection('watch-only', watchListFormat, {
      read: async () => ({ watched: await watchOnly.all() }),
      size: (value) => value.watched.length,
      merge: (value) => watchOnly.add(value.watched),
    }),
  ];
}
