import type { Address } from '#shared/primitives';
import type { HardwarePin } from '../hardware-pins';
import type { Dialogue } from '../wallet';
import type { Device, DeviceSession } from './device';

export interface Visit {
  device: Device;
  session: DeviceSession;
  /** Asks the device, and notes the answer. */
  addressAt: (path: string) => Promise<Address>;
}

/** A device and the addresses last seen on it, which is all that ties an account to a device. */
export class AttachedDevice {
  readonly #seen = new Map<string, Address>();

  constructor(
    readonly device: Device,
    private readonly onLearned: () => void,
  ) {}

  holds({ path, address }: HardwarePin): boolean {
    return this.#seen.get(path) === address;
  }

  /** Neither known to hold the account nor known not to, as when it has been locked all along. */
  mayHold({ path }: HardwarePin): boolean {
    return !this.#seen.has(path);
  }

  visit<T>(dialogue: Dialogue, task: (visit: Visit) => Promise<T>): Promise<T> {
    return this.device.run(dialogue, (session) => {
      const addressAt = async (path: string) => {
        dialogue.signal.throwIfAborted();
        return this.#note(path, await session.address(path));
      };
      return task({ device: this.device, session, addressAt });
    });
  }

  /** Closes the passphrase's wallet, if one is open from this computer. */
  forgetPassphrase(): boolean {
    if (!this.device.asksForPassphrase) return false;
    this.device.forgetPassphrase();
    this.#seen.clear();
    this.onLearned();
    return true;
  }

  #note(path: string, address: Address): Address {
    const before = this.#seen.get(path);
    if (before === address) return address;
    // Another seed or passphrase is open, so nothing seen earlier still holds.
    if (before !== undefined) this.#seen.clear();
    this.#seen.set(path, address);
    this.onLearned();
    return address;
  }
}
