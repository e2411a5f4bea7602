import * as z from 'zod';
import { addressSchema } from '#shared/primitives';
import { hardwarePinSchema, type HardwarePins } from '../accounts/hardware-pins';
import { labelSchema, type Labels } from '../accounts/labels';
import { watchListFormat } from '../accounts/watch-only/watch-list';
import type { WatchOnly } from '../accounts/watch-only/watch-only';
import { StoredFormat } from '../storage/stored-format';
import { wholeSection, type BackupSection } from './section';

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
