import type { Account } from '#shared/account';
import type {
  AddressQuery,
  DeviceAddress,
  DeviceChoice,
  DeviceOverview,
  PinnedAccount,
  Vendor,
} from '#shared/devices';
import type { Address } from '#shared/primitives';
import { HardwarePins, type HardwarePin } from '../accounts/hardware-pins';
import { parseEndpoint } from '../accounts/hardware/endpoint';
import { HardwareBackend, type HardwareOptions } from '../accounts/hardware/hardware-backend';
import { accountOf } from '../accounts/hardware/hardware-wallets';
import { LedgerSource } from '../accounts/ledger/ledger-source';
import { TrezorSource } from '../accounts/trezor/trezor-source';
import type { Backend, Dialogue, UsageCheck } from '../accounts/wallet';
import { Emitter } from '../support/emitter';

export interface DeviceOptions extends HardwareOptions {
  dataFolder: string;
  /** `HOST:PORT` of an emulator. */
  ledgerTcp?: string | undefined;
  trezorUdp?: string | undefined;
}

/** Both vendors' backends, and what an account picker asks of them. Results are plain data. */
export class DeviceServices {
  /** For the account manager, which starts and stops them. */
  readonly backends: Backend[];
  /** Fires when `overview` or a pin may have changed. */
  readonly changed = new Emitter();

  constructor(
    readonly pins: HardwarePins,
    private readonly vendors: Record<Vendor, HardwareBackend>,
  ) {
    this.backends = Object.values(vendors);
    for (const { changed } of Object.values(vendors)) changed.subscribe(() => this.changed.emit());
  }

  overview(): DeviceOverview {
    const backends = Object.values(this.vendors);
    return {
      devices: backends.flatMap(({ vendor, pool }) =>
        pool.attached().map(({ device }) => ({
          vendor,
          id: device.id,
          model: device.model,
          status: device.status(),
          asksForPassphrase: device.asksForPassphrase,
          advice: device.adviceBeforePlaying(),
        })),
      ),
      off: backends.flatMap(({ vendor, offReason: reason }) =>
        reason ? [{ vendor, reason }] : [],
      ),
    };
  }

  /** With `onDemand`, starts looking out for devices before any is asked for. */
  async watch(): Promise<void> {
    await Promise.all(Object.values(this.vendors).map(({ pool }) => pool.watch()));
  }

  /** An idle device on USB is left alone, so call this when its state is about to be shown. */
  async refresh(): Promise<DeviceOverview> {
    await Promise.all(Object.values(this.vendors).map((backend) => backend.refresh()));
    return this.overview();
  }

  /** Asks for the PIN and passphrase, if the device needs them. */
  unlock({ vendor, id }: DeviceChoice, dialogue: Dialogue): Promise<void> {
    return this.vendors[vendor].picker.open(id, dialogue);
  }

  /** Makes the next request ask for a Trezor's passphrase again, to open another of its wallets. */
  forgetPassphrase({ vendor, id }: DeviceChoice): void {
    for (const attached of this.vendors[vendor].pool.attached()) {
      if (id === undefined || attached.device.id === id) attached.forgetPassphrase();
    }
  }

  async addresses(
    { vendor, id }: DeviceChoice,
    query: AddressQuery,
    dialogue: Dialogue,
  ): Promise<DeviceAddress[]> {
    const page = await this.vendors[vendor].picker.page(id, query, dialogue);
    return page.map((pin) => this.#describe(pin));
  }

  /** Finds the used accounts on the three path schemes, and pins them. */
  async discover(
    { vendor, id }: DeviceChoice,
    isUsed: UsageCheck,
    dialogue: Dialogue,
  ): Promise<DeviceAddress[]> {
    const used = await this.vendors[vendor].picker.discover(id, isUsed, dialogue);
    await this.vendors[vendor].pin(used);
    return used.map((pin) => this.#describe(pin));
  }

  /** The address comes from the device, never from the caller. It must be the one `listed`, if any. */
  async pin(
    { vendor, id }: DeviceChoice,
    path: string,
    dialogue: Dialogue,
    listed?: Address,
  ): Promise<Account> {
    const pin = await this.vendors[vendor].picker.read(id, path, dialogue, listed);
    await this.vendors[vendor].pin([pin]);
    return accountOf(pin);
  }

  /** As `pin`, but only until this process ends. */
  async borrow({ vendor, id }: DeviceChoice, path: string, dialogue: Dialogue): Promise<Account> {
    const pin = await this.vendors[vendor].picker.read(id, path, dialogue);
    this.vendors[vendor].borrow(pin);
    return accountOf(pin);
  }

  unpin({ vendor, address }: PinnedAccount): Promise<void> {
    return this.vendors[vendor].unpin(address);
  }

  /** Shows the address at a path on the device, and resolves when the user confirms it there. */
  async showPath(
    { vendor, id }: DeviceChoice,
    path: string,
    dialogue: Dialogue,
    listed?: Address,
  ): Promise<DeviceAddress> {
    return this.#describe(await this.vendors[vendor].picker.show(id, path, dialogue, listed));
  }

  /** The same for a pinned account, on whichever device holds it. */
  async showAccount(
    { vendor, address }: PinnedAccount,
    dialogue: Dialogue,
  ): Promise<DeviceAddress> {
    const backend = this.vendors[vendor];
    const pin = backend.pinOf(address);
    await backend.pool.withHolder(pin, dialogue, ({ session }) =>
      session.showAddress(pin.path, address),
    );
    return this.#describe(pin);
  }

  #describe({ vendor, path, address }: HardwarePin): DeviceAddress {
    return { path, address, pinned: this.vendors[vendor].isPinned(address) };
  }
}

export function createDeviceServices(options: DeviceOptions): DeviceServices {
  const { dataFolder, ledgerTcp, trezorUdp } = options;
  const endpoint = (text: string | undefined, flag: string) =>
    text === undefined ? undefined : parseEndpoint(text, flag);
  const ledgers = new LedgerSource(endpoint(ledgerTcp, '--ledger-tcp'));
  const trezors = new TrezorSource(endpoint(trezorUdp, '--trezor-udp'));
  const pins = new HardwarePins(dataFolder);
  return new DeviceServices(pins, {
    ledger: new HardwareBackend('ledger', ledgers, pins, options),
    trezor: new HardwareBackend('trezor', trezors, pins, options),
  });
}
