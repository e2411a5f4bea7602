import { join } from 'node:path';
import * as z from 'zod';
import { VENDORS } from '#shared/devices';
import { addressSchema, pathSchema, type Address } from '#shared/primitives';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';

export const hardwarePinSchema = z.object({
  vendor: z.enum(VENDORS),
  /** As the device named itself when the account was pinned: "Ledger Nano X". */
  model: z.string().max(100),
  address: addressSchema,
  path: pathSchema.refine((path) => path !== 'm'),
});
export type HardwarePin = z.output<typeof hardwarePinSchema>;

const schema = z.object({ pins: z.array(hardwarePinSchema) });

/** The device accounts that stay listed while their device is away. */
export class HardwarePins {
  readonly #file: SettingsFile<typeof schema>;

  constructor(dataFolder: string) {
    const format = new StoredFormat(1, schema);
    this.#file = new SettingsFile(join(dataFolder, 'hardware.json'), format, { pins: [] });
  }

  get changed() {
    return this.#file.changed;
  }

  async all(): Promise<HardwarePin[]> {
    return (await this.#file.read()).pins;
  }

  /** Adds those that are not pinned yet. */
  add(incoming: HardwarePin[]): Promise<void> {
    return this.#file.update(({ pins }) => {
      for (const pin of incoming) if (!pins.some((other) => isSame(pin, other))) pins.push(pin);
      return { pins };
    });
  }

  remove(pin: PinIdentity): Promise<void> {
    return this.#file.update(({ pins }) => ({ pins: pins.filter((other) => !isSame(pin, other)) }));
  }
}

interface PinIdentity {
  vendor: HardwarePin['vendor'];
  address: Address;
}

function isSame(a: PinIdentity, b: PinIdentity): boolean {
  return a.vendor === b.vendor && a.address === b.address;
}
