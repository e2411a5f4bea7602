import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { hexlify, keccak256 } from 'ethers';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import {
  addressSchema,
  amountSchema,
  bytes32Schema,
  type Address,
  type Hex,
} from '#shared/primitives';
import type { BackupItem, BackupSection } from '../../backup/section';
import { StoredFile } from '../../storage/stored-file';
import { StoredFormat } from '../../storage/stored-format';

const MOST_HOUSES = 200;

const houseSchema = z.object({
  seed: bytes32Schema,
  chainId: amountSchema,
  /** Only a lead: it is proved genuine before it is used. */
  escrow: addressSchema.optional(),
});
const schema = z.object({ houses: z.array(houseSchema.extend({ isRestored: z.boolean() })) });
export type StoredHouse = z.output<typeof schema>['houses'][number];
const itemFormat = new StoredFormat(1, houseSchema);

/**
 * The seeds of the accounts that have hosted parties on real networks, and their contracts. They
 * have no password, so that a party goes on after a restart with nobody there.
 */
export class Houses {
  readonly #file: StoredFile<typeof schema>;

  constructor(dataFolder: string) {
    const path = join(dataFolder, 'party', 'accounts.json');
    this.#file = new StoredFile(path, new StoredFormat(1, schema), { houses: [] });
  }

  async all(): Promise<StoredHouse[]> {
    return (await this.#file.read()).houses;
  }

  /** The one to host with. New money never goes to a key that came from a file. */
  async latestOn(chainId: bigint): Promise<StoredHouse | undefined> {
    return (await this.all()).findLast((house) => house.chainId === chainId && !house.isRestored);
  }

  static fresh(chainId: bigint): StoredHouse {
    return { seed: hexlify(randomBytes(32)), chainId, isRestored: false };
  }

  /** Adding one again does nothing. */
  add(house: StoredHouse): Promise<void> {
    return this.#file.update(({ houses }) => {
      if (houses.some(({ seed }) => seed === house.seed)) return { houses };
      if (houses.length < MOST_HOUSES) return { houses: [...houses, house] };
      throw new HongbaoError('limit-exceeded', `Up to ${MOST_HOUSES} hosting accounts are kept.`);
    });
  }

  setEscrow(seed: Hex, escrow: Address): Promise<void> {
    return this.#file.update(({ houses }) => ({
      houses: houses.map((house) => (house.seed === seed ? { ...house, escrow } : house)),
    }));
  }

  backupSection(): BackupSection {
    const parse = ({ content }: BackupItem) => itemFormat.parse(Buffer.from(content), 'It');
    return {
      name: 'party-accounts',
      collect: async () =>
        (await this.all()).map((house) => {
          return {
            id: keccak256(house.seed).slice(2, 18),
            content: itemFormat.serialize(house),
            secret: true,
          };
        }),
      check: parse,
      restore: async (item) => {
        const house = parse(item);
        if ((await this.all()).some(({ seed }) => seed === house.seed)) return 'kept';
        await this.add({ ...house, isRestored: true });
        return 'added';
      },
    };
  }
}
