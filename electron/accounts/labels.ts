import { join } from 'node:path';
import * as z from 'zod';
import { addressSchema, type Address } from '#shared/primitives';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';

export const labelSchema = z.string().trim().max(60, 'a name may have up to 60 characters');

const schema = z.object({ labels: z.record(addressSchema, labelSchema) });

/** The names that the user gave to accounts. */
export class Labels {
  readonly #file: SettingsFile<typeof schema>;

  constructor(dataFolder: string) {
    const format = new StoredFormat(1, schema);
    this.#file = new SettingsFile(join(dataFolder, 'labels.json'), format, { labels: {} });
  }

  get changed() {
    return this.#file.changed;
  }

  async all(): Promise<Record<Address, string>> {
    return (await this.#file.read()).labels;
  }

  /** An empty label removes the name. */
  set(address: Address, label: string): Promise<void> {
    return this.#file.update(({ labels }) => {
      const entries = Object.entries({ ...labels, [address]: label });
      return { labels: Object.fromEntries(entries.filter(([, name]) => name !== '')) };
    });
  }

  /** Adds names for the accounts that have none. */
  merge(incoming: Record<Address, string>): Promise<void> {
    return this.#file.update(({ labels }) => ({ labels: { ...incoming, ...labels } }));
  }
}
