import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { getBytes, hexlify } from 'ethers';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { bytes32Schema, type Address, type Hex } from '#shared/primitives';
import type { BackupItem, BackupSection } from '../../backup/section';
import { SettingsFile } from '../../storage/settings-file';
import { StoredFormat } from '../../storage/stored-format';
import { addressOfKey } from '../../support/secp256k1';

/** Each restored backup may bring one. */
const MAX_KEYS = 32;

function isKey(key: Hex): boolean {
  try {
    return addressOfKey(getBytes(key)) !== '';
  } catch {
    return false;
  }
}

const keySchema = z.object({ key: bytes32Schema.refine(isKey, 'it is not a private key') });
const schema = z.object({
  keys: z.array(keySchema),
  /** The ids of the networks on which the user has been offered to fund it. */
  offeredOn: z.array(z.string()),
});
const itemFormat = new StoredFormat(1, keySchema);

export interface GuardKey {
  key: Uint8Array;
  address: Address;
}

function guardKeyOf({ key }: { key: Hex }): GuardKey {
  return { key: getBytes(key), address: addressOfKey(getBytes(key)) };
}

/**
 * The guard's key, and any that came from backups. It has no password, since it must act after a
 * restart with nobody there. That is why it holds nothing but a little gas.
 */
export class GuardKeys {
  readonly #file: SettingsFile<typeof schema>;

  constructor(dataFolder: string) {
    const initial = { keys: [], offeredOn: [] };
    this.#file = new SettingsFile(
      join(dataFolder, 'guard.json'),
      new StoredFormat(1, schema),
      initial,
    );
  }

  async all(): Promise<GuardKey[]> {
    return (await this.#file.read()).keys.map(guardKeyOf);
  }

  /** Where its gas is sent. The key is made when that is first asked, and is on disk by then. */
  async address(): Promise<Address> {
    const [first] = await this.all();
    if (first) return first.address;
    const fresh = { key: hexlify(randomBytes(32)) };
    await this.#file.update((stored) =>
      stored.keys.length > 0 ? stored : { ...stored, keys: [fresh] },
    );
    return this.address();
  }

  async wasOfferedOn(networkId: string): Promise<boolean> {
    return (await this.#file.read()).offeredOn.includes(networkId);
  }

  noteOfferOn(networkId: string): Promise<void> {
    return this.#file.update((stored) => {
      return { ...stored, offeredOn: [...new Set([...stored.offeredOn, networkId])] };
    });
  }

  backupSection(): BackupSection {
    const parse = ({ content }: BackupItem) =>
      itemFormat.parse(Buffer.from(content), 'The guard’s key in the backup');
    return {
      name: 'guard',
      collect: async () =>
        (await this.#file.read()).keys.map((item) => {
          return {
            id: guardKeyOf(item).address,
            content: itemFormat.serialize(item),
            secret: true,
          };
        }),
      check: parse,
      restore: async (item) => {
        const { key } = parse(item);
        if ((await this.#file.read()).keys.some((each) => each.key === key)) return 'kept';
        // This folder's own key stays first, so that new gas never goes to a key from a file.
        await this.address();
        await this.#file.update((stored) => {
          if (stored.keys.length < MAX_KEYS) return { ...stored, keys: [...stored.keys, { key }] };
          throw new HongbaoError('limit-exceeded', `The guard keeps up to ${MAX_KEYS} keys.`);
        });
        return 'added';
      },
    };
  }
}
