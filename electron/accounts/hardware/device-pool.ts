import { HongbaoError, hasCode } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { Emitter } from '../../support/emitter';
import type { HardwarePin } from '../hardware-pins';
import type { Dialogue } from '../wallet';
import { AttachedDevice, type Visit } from './attached-device';
import { Obstacle, OtherSeed, type Device, type DeviceSource } from './device';
import { persist } from './persist';
import { QuietDialogue } from './device-queue';

type Task<T> = (visit: Visit) => Promise<T>;

/** One vendor's attached devices, and how a request gets to the right one. */
export class DevicePool {
  readonly changed = new Emitter();
  readonly #becameReady = new Emitter();
  readonly #stopped = new AbortController();
  readonly #attached = new Map<Device, AttachedDevice>();
  readonly #ready = new WeakSet<Device>();
  readonly #served = new Set<Address>();
  #watching?: Promise<void>;

  constructor(
    readonly vendorName: string,
    readonly source: DeviceSource,
    private readonly pins: () => HardwarePin[],
    private readonly patienceMs: number,
  ) {
    source.changed.subscribe(() => this.#update());
  }

  /** Resolves once the devices that are plugged in now are known. */
  watch(): Promise<void> {
    if (this.#stopped.signal.aborted) return Promise.resolve();
    return (this.#watching ??= this.source.start());
  }

  async stop(): Promise<void> {
    this.#stopped.abort(new HongbaoError('cancelled', 'Hongbao is closing.'));
    await this.source.stop();
    this.#update();
  }

  attached(): AttachedDevice[] {
    return [...this.#attached.values()];
  }

  /** Reads every device's state again, and finds out which pinned accounts are where. */
  async refresh(): Promise<void> {
    await this.watch();
    await Promise.all(this.attached().map(({ device }) => device.refresh()));
    await this.recognise();
  }

  async recognise(): Promise<void> {
    await Promise.all(this.attached().map((attached) => this.#recognise(attached, false)));
  }

  /** Runs a task on the device with this id or, without one, on the only device. */
  withDevice<T>(id: string | undefined, dialogue: Dialogue, task: Task<T>): Promise<T> {
    return this.#persist(dialogue, this.patienceMs, (conversation) =>
      this.#choose(id).visit(conversation, task),
    );
  }

  /** Runs a task on a device that has just shown that it holds the account. */
  async withHolder<T>(pin: HardwarePin, dialogue: Dialogue, task: Task<T>): Promise<T> {
    // An account that has signed may have money at stake, so its next request does not give up.
    const patienceMs = this.#served.has(pin.address) ? Infinity : this.patienceMs;
    const result = await this.#persist(dialogue, patienceMs, async (conversation) => {
      let obstacle: Obstacle | undefined;
      for (const attached of this.#candidates(pin)) {
        try {
          return await attached.visit(conversation, async (visit) => {
            await this.#checkHolder(attached, visit, pin);
            return task(visit);
          });
        } catch (error) {
          if (!(error instanceof Obstacle) || attached.holds(pin)) throw error;
          obstacle ??= error;
        }
      }
      throw obstacle ?? new Obstacle(`Connect your ${this.vendorName}.`);
    });
    this.#served.add(pin.address);
    return result;
  }

  #persist<T>(dialogue: Dialogue, patienceMs: number, attempt: (dialogue: Dialogue) => Promise<T>) {
    const options = { dialogue, patienceMs, stopped: this.#stopped.signal };
    return persist({ ...options, wake: this.#becameReady }, async (conversation) => {
      await this.watch();
      const { offReason } = this.source;
      if (offReason !== undefined && this.#attached.size === 0) {
        const message = `A ${this.vendorName} cannot be used here. ${offReason}`;
        throw new HongbaoError('device-unavailable', message);
      }
      return attempt(conversation);
    });
  }

  #choose(id: string | undefined): AttachedDevice {
    const matches = this.attached().filter(({ device }) => id === undefined || device.id === id);
    const [only] = matches;
    if (matches.length > 1) {
      const ids = matches.map(({ device }) => device.id).join(', ');
      const message = `Several ${this.vendorName}s are connected (${ids}). Choose one.`;
      throw new HongbaoError('ambiguous-account', message);
    }
    if (only) return only;
    if (id === undefined) throw new Obstacle(`Connect your ${this.vendorName}.`);
    throw new HongbaoError('device-unavailable', `That ${this.vendorName} is not connected.`);
  }

  /** The likeliest first, so that nobody is asked for the PIN of a device that is not needed. */
  #candidates(pin: HardwarePin): AttachedDevice[] {
    const rank = (attached: AttachedDevice) =>
      attached.holds(pin) ? 0 : attached.mayHold(pin) ? 1 : 2;
    return this.attached().sort((a, b) => rank(a) - rank(b));
  }

  async #checkHolder(attached: AttachedDevice, { addressAt }: Visit, pin: HardwarePin) {
    const found = await addressAt(pin.path).catch((error: unknown) => {
      throw hasCode(error, 'unsupported') ? new Obstacle(error.message) : error;
    });
    if (found === pin.address) return;
    const remedy = attached.forgetPassphrase()
      ? 'Enter the passphrase again, or connect the right device.'
      : 'Connect the right device, or unlock it with the right passphrase.';
    throw new OtherSeed(
      `This ${this.vendorName} has another recovery phrase or passphrase: it does not hold ${pin.address}. ${remedy}`,
    );
  }

  #update(): void {
    const devices = this.#stopped.signal.aborted ? [] : this.source.devices();
    for (const device of this.#attached.keys()) {
      if (!devices.includes(device)) this.#attached.delete(device);
    }
    for (const device of devices) {
      const attached =
        this.#attached.get(device) ?? new AttachedDevice(device, () => this.changed.emit());
      this.#attached.set(device, attached);
      if (device.status().state !== 'ready') {
        this.#ready.delete(device);
      } else if (!this.#ready.has(device)) {
        this.#ready.add(device);
        // It may have been unlocked with another passphrase than before.
        void this.#recognise(attached, true);
        this.#becameReady.emit();
      }
    }
    this.changed.emit();
  }

  /** Only for the list of accounts: a failure costs nothing, as every request checks again. */
  async #recognise(attached: AttachedDevice, afresh: boolean): Promise<void> {
    const pins = this.pins().filter((pin) => afresh || attached.mayHold(pin));
    if (pins.length === 0 || attached.device.status().state !== 'ready') return;
    const readAll = async ({ device, addressAt }: Visit) => {
      for (const path of new Set(pins.map((pin) => pin.path))) {
        if (device.status().state !== 'ready') return;
        await addressAt(path).catch((error: unknown) => {
          if (!hasCode(error, 'unsupported')) throw error;
        });
      }
    };
    await attached.visit(new QuietDialogue(this.#stopped.signal), readAll).catch(() => undefined);
  }
}
