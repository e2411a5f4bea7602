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

  /** `listed` is the address that the user saw at this path, if they chose it from a list. */
  async read(
    id: Id,
    typedPath: string,
    dialogue: Dialogue,
    listed?: Address,
  ): Promise<HardwarePin> {
    const path = parsePath(typedPath);
    return this.pool.withDevice(id, dialogue, (visit) => this.#readAt(visit, path, listed));
  }

  async page(id: Id, query: AddressQuery, dialogue: Dialogue): Promise<HardwarePin[]> {
    const paths = pathsOf(query);
    return this.pool.withDevice(id, dialogue, async (visit) => {
      const page = [];
      for (const path of paths) page.push(await this.#readAt(visit, path));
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
  async show(
    id: Id,
    typedPath: string,
    dialogue: Dialogue,
    listed?: Address,
  ): Promise<HardwarePin> {
    const path = parsePath(typedPath);
    return this.pool.withDevice(id, dialogue, async (visit) => {
      const pin = await this.#readAt(visit, path, listed);
      await visit.session.showAddress(path, pin.address);
      return pin;
    });
  }

  async #readAt(visit: Visit, path: string, listed?: Address): Promise<HardwarePin> {
    const address = await visit.addressAt(path);
    if (listed === undefined || listed === address) return this.#pin(visit, path, address);
    const message = `This ${this.pool.vendorName} now has another recovery phrase or passphrase: it does not hold ${listed}. Open its accounts again.`;
    throw new HongbaoError('unknown-account', message);
  }

  #pin({ device }: Visit, path: string, address: Address): HardwarePin {
    return { vendor: this.vendor, model: device.model, path, address };
  }
}
