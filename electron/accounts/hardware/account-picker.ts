import { ZeroAddress } from 'ethers';
import { DEFAULT_PATH, PATH_SCHEMES, parsePath } from '#shared/derivation-path';
import { MAX_PAGE_SIZE, type AddressQuery, type Vendor } from '#shared/devices';
import { HongbaoError, hasCode } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { discoverUsedAccounts } from '../discovery';
import type { HardwarePin } from '../hardware-pins';
import type { Dialogue, UsageCheck } from '../wallet';
import type { Visit } from './attached-device';
import type { DevicePool } from './device-pool';

/** A device's id, or nothing for the vendor's only device. */
type Id = string | undefined;

function pathsOf(query: AddressQuery): string[] {
  if ('path' in query) return [parsePath(query.path)];
  const { scheme, start, count } = query;
  if (!Number.isInteger(count) || count < 1 || count > MAX_PAGE_SIZE) {
    throw new HongbaoError('limit-exceeded', `A page has from 1 to ${MAX_PAGE_SIZE} addresses.`);
  }
  const { pathAt } = PATH_SCHEMES[scheme];
  return Array.from({ length: count }, (_, index) => parsePath(pathAt(start + index)));
}

/** Reads accounts off a device, each in the form in which it could be pinned. */
export class AccountPicker {
  constructor(
    private readonly vendor: Vendor,
    private readonly pool: DevicePool,
  ) {}

  /** Any address will do: reading one is what makes a device ask for its PIN and passphrase. */
  async open(id: Id, dialogue: Dialogue): Promise<void> {
    await this.read(id, DEFAULT_PATH, dialogue);
  }

  async read(id: Id, typedPath: string, dialogue: Dialogue): Promise<HardwarePin> {
    const path = parsePath(typedPath);
    return this.pool.withDevice(id, dialogue, async (visit) =>
      this.#pin(visit, path, await visit.addressAt(path)),
    );
  }

  async page(id: Id, query: AddressQuery, dialogue: Dialogue): Promise<HardwarePin[]> {
    const paths = pathsOf(query);
    return this.pool.withDevice(id, dialogue, async (visit) => {
      const page = [];
      for (const path of paths) page.push(this.#pin(visit, path, await visit.addressAt(path)));
      return page;
    });
  }

  discover(id: Id, isUsed: UsageCheck, dialogue: Dialogue): Promise<HardwarePin[]> {
    return this.pool.withDevice(id, dialogue, async (visit) => {
      // Some firmware forbids a whole scheme. Its paths count as unused, and the search goes on.
      const addressAt = (path: string) =>
        visit.addressAt(path).catch((error: unknown) => {
          if (hasCode(error, 'unsupported')) return ZeroAddress;
          throw error;
        });
      const used = await discoverUsedAccounts(
        addressAt,
        async (address) => address !== ZeroAddress && (await isUsed(address)),
      );
      return used.map(({ path, address }) => this.#pin(visit, path, address));
    });
  }

  /** Shows the address at a path on the device's screen, until the user confirms it. */
  async show(id: Id, typedPath: string, dialogue: Dialogue): Promise<HardwarePin> {
    const path = parsePath(typedPath);
    return this.pool.withDevice(id, dialogue, async (visit) => {
      const address = await visit.addressAt(path);
      await visit.session.showAddress(path, address);
      return this.#pin(visit, path, address);
    });
  }

  #pin({ device }: Visit, path: string, address: Address): HardwarePin {
    return { vendor: this.vendor, model: device.model, path, address };
  }
}
