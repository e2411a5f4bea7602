import { Emitter } from '../../support/emitter';
import type { Device, DeviceSource } from '../hardware/device';
import type { Endpoint } from '../hardware/endpoint';
import { loadFailure } from '../hardware/usb-bus';
import { EmulatorLink } from './emulator-link';
import { ADVISE_BLIND_SIGNING, ADVISE_RAW_MESSAGES } from './instructions';
import { LedgerDevice } from './ledger-device';
import type { Link, LinkWatcher } from './link';
import { UsbLinks } from './usb-links';

/** The Ledgers on USB, and an emulator if one is named. */
export class LedgerSource implements DeviceSource {
  readonly changed = new Emitter();
  readonly generalAdvice = [ADVISE_RAW_MESSAGES, ADVISE_BLIND_SIGNING];
  offReason: string | undefined;
  readonly #watchers: LinkWatcher[];
  readonly #devices = new Map<Link, LedgerDevice>();
  #updated = Promise.resolve();
  #stopped = false;

  constructor(private readonly emulator?: Endpoint) {
    this.#watchers = [new UsbLinks(), ...(emulator ? [new EmulatorLink(emulator)] : [])];
  }

  async start(): Promise<void> {
    const update = () => {
      this.#updated = this.#update();
    };
    const starts = this.#watchers.map((watcher) =>
      watcher.start(update).catch((error: unknown) => {
        if (!this.emulator) this.#switchOff(loadFailure('USB support', error));
      }),
    );
    await Promise.all(starts);
    await this.#updated;
  }

  devices(): Device[] {
    return [...this.#devices.values()];
  }

  stop(): Promise<void> {
    this.#stopped = true;
    for (const watcher of this.#watchers) watcher.stop();
    return this.#update();
  }

  #links(): Link[] {
    return this.#stopped ? [] : this.#watchers.flatMap((watcher) => watcher.links());
  }

  async #update(): Promise<void> {
    for (const [link, device] of this.#devices) {
      if (this.#links().includes(link)) continue;
      this.#devices.delete(link);
      device.drop();
      this.changed.emit();
    }
    if (this.#links().length === 0) return;

    const library = await import('./ledger.vendor').catch((error: unknown) => {
      this.#switchOff(loadFailure('Ledger’s library', error));
    });
    if (!library) return;
    for (const link of this.#links().filter((link) => !this.#devices.has(link))) {
      const device = new LedgerDevice(link, library.createClient, () => this.changed.emit());
      this.#devices.set(link, device);
      this.changed.emit();
    }
    // Opening an app can keep a device's path, so any news from USB is a reason to look again.
    await Promise.all(this.devices().map((device) => device.refresh()));
  }

  #switchOff(reason: string): void {
    this.offReason = reason;
    this.changed.emit();
  }
}
