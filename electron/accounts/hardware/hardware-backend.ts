import { VENDOR_NAMES, type Vendor } from '#shared/devices';
import { HongbaoError, toFailure } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { Emitter, type Unsubscribe } from '../../support/emitter';
import { Queue } from '../../support/queue';
import type { HardwarePin, HardwarePins } from '../hardware-pins';
import type { Backend, Wallet, WalletEvent } from '../wallet';
import { AccountPicker } from './account-picker';
import type { AttachedDevice } from './attached-device';
import type { DeviceSource } from './device';
import { DevicePool } from './device-pool';
import { AwayWallet, DeviceWallet } from './hardware-wallets';

export interface HardwareOptions {
  /** Look for devices only once a request needs one, instead of from the start. */
  onDemand?: boolean;
  /** How long a request waits on one obstacle before it fails. By default, for ever. */
  patienceMs?: number;
}

interface Listing {
  wallet: Wallet;
  /** Its state when the last event was sent. */
  announced?: { ready: boolean; summary: string };
}

/** One vendor's wallets: one for each attached device, and one for each account that is away. */
export class HardwareBackend implements Backend {
  readonly name: string;
  readonly events = new Emitter<WalletEvent>();
  /** Fires with every event, and when the backend goes off. */
  readonly changed = new Emitter();
  readonly pool: DevicePool;
  readonly picker: AccountPicker;
  readonly #loads = new Queue();
  readonly #borrowed: HardwarePin[] = [];
  #pinned: HardwarePin[] = [];
  #listings = new Map<AttachedDevice | Address, Listing>();
  #pinsProblem: string | undefined;
  #announcedOffReason: string | undefined;
  #unsubscribe?: Unsubscribe;

  constructor(
    readonly vendor: Vendor,
    source: DeviceSource,
    private readonly store: HardwarePins,
    private readonly options: HardwareOptions = {},
  ) {
    this.name = VENDOR_NAMES[vendor];
    const patienceMs = options.patienceMs ?? Infinity;
    this.pool = new DevicePool(this.name, source, () => this.#pinned, patienceMs);
    this.picker = new AccountPicker(vendor, this.pool);
    this.pool.changed.subscribe(() => this.#relist());
  }

  get offReason(): string | undefined {
    return this.pool.source.offReason ?? this.#pinsProblem;
  }

  async start(): Promise<void> {
    this.#unsubscribe = this.store.changed.subscribe(() => {
      void this.#loadPins().then(() => this.pool.recognise());
    });
    await this.#loadPins();
    if (!this.options.onDemand) void this.pool.watch();
  }

  async stop(): Promise<void> {
    this.#unsubscribe?.();
    await this.pool.stop();
  }

  /** Also picks up accounts that another process has pinned. */
  async refresh(): Promise<void> {
    await this.#loadPins();
    await this.pool.refresh();
  }

  wallets(): Wallet[] {
    return [...this.#listings.values()].map(({ wallet }) => wallet);
  }

  isPinned(address: Address): boolean {
    return this.#pinned.some((pin) => pin.address === address);
  }

  pinOf(address: Address): HardwarePin {
    const pin = this.#listed().find((candidate) => candidate.address === address);
    if (pin) return pin;
    throw new HongbaoError('unknown-account', `${address} is not a pinned ${this.name} account.`);
  }

  /** Two devices with one seed hold the same accounts. They are listed under the first. */
  pinsOn(attached: AttachedDevice): HardwarePin[] {
    return this.#listed().filter((pin) => this.#holderOf(pin) === attached);
  }

  async pin(pins: HardwarePin[]): Promise<void> {
    await this.store.add(pins);
    await this.#loadPins();
  }

  async unpin(address: Address): Promise<void> {
    await this.store.remove(this.pinOf(address));
    await this.#loadPins();
  }

  /** Lists an account until this process ends, and stores nothing. */
  borrow(pin: HardwarePin): void {
    this.#borrowed.push(pin);
    this.#relist();
  }

  #listed(): HardwarePin[] {
    const pins = [...this.#pinned, ...this.#borrowed];
    return [...new Map(pins.map((pin) => [pin.address, pin])).values()];
  }

  #holderOf(pin: HardwarePin): AttachedDevice | undefined {
    return this.pool.attached().find((attached) => attached.holds(pin));
  }

  #loadPins(): Promise<void> {
    return this.#loads.run(async () => {
      try {
        this.#pinned = (await this.store.all()).filter(({ vendor }) => vendor === this.vendor);
        this.#pinsProblem = undefined;
      } catch (error) {
        this.#pinsProblem = toFailure(error).message;
      }
      this.#relist();
    });
  }

  #relist(): void {
    const before = this.#listings;
    const listings = new Map<AttachedDevice | Address, Listing>();
    for (const attached of this.pool.attached()) {
      listings.set(attached, before.get(attached) ?? { wallet: new DeviceWallet(this, attached) });
    }
    for (const pin of this.#listed().filter((pin) => !this.#holderOf(pin))) {
      listings.set(pin.address, before.get(pin.address) ?? { wallet: new AwayWallet(this, pin) });
    }
    this.#listings = listings;

    const dropped = [...before].filter(([key]) => !listings.has(key));
    const events = [
      ...dropped.map(([, { wallet }]): WalletEvent => ({ kind: 'dropped', wallet })),
      ...[...listings.values()].flatMap(newsOf),
    ];
    for (const event of events) this.events.emit(event);
    if (events.length === 0 && this.offReason === this.#announcedOffReason) return;
    this.#announcedOffReason = this.offReason;
    this.changed.emit();
  }
}

/** The event, if any, that a wallet's listeners have yet to hear. */
function newsOf(listing: Listing): WalletEvent[] {
  const { wallet, announced } = listing;
  const status = wallet.status();
  const ready = status.state === 'ready';
  const advice = wallet.adviceBeforePlaying?.();
  const summary = JSON.stringify([wallet.name, status, wallet.accounts(), advice]);
  listing.announced = { ready, summary };
  if (!announced) return [{ kind: 'arrived', wallet }];
  if (ready && !announced.ready) return [{ kind: 'opened', wallet }];
  return summary === announced.summary ? [] : [{ kind: 'changed', wallet }];
}
