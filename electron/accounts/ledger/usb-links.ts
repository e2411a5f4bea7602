import type { Device as HidDevice } from 'node-hid';
import { visible } from '#shared/text';
import type { Unsubscribe } from '../../support/emitter';
import { Queue } from '../../support/queue';
import { Obstacle } from '../hardware/device';
import { openUsbBus, udevInstruction, watchUsbBus } from '../hardware/usb-bus';
import { BUSY } from './instructions';
import type { Channel, Link, LinkWatcher } from './link';

const LEDGER_VENDOR_ID = 0x2c97;
const ANY_PRODUCT = 0;
const COMMAND_USAGE_PAGE = 0xffa0;

/** A Ledger also offers a security-key interface. Linux does not always report usage pages. */
function takesCommands(device: HidDevice): boolean {
  if (process.platform === 'linux') return device.interface === 0;
  return device.usagePage === COMMAND_USAGE_PAGE;
}

async function openChannel(path: string): Promise<Channel> {
  const { TransportNodeHid } = await import('./ledger-hid.vendor');
  const transport = await TransportNodeHid.open(path).catch((cause: unknown) => {
    // Linux lets many programs open a device, so there it can only be a matter of permission.
    throw new Obstacle(process.platform === 'linux' ? udevInstruction('Ledger') : BUSY, { cause });
  });
  return {
    exchange: (command) => transport.exchange(command),
    close() {
      // The transport waits for a read that is under way, which only this interrupts.
      transport.device.pause();
      return transport.close();
    },
  };
}

/** Ledgers on USB: every product of the vendor's, so that a new model needs no new release. */
export class UsbLinks implements LinkWatcher {
  readonly #scans = new Queue();
  #links = new Map<string, Link>();
  #count = 0;
  #stopped = false;
  #unwatch?: Unsubscribe;

  async start(onChange: () => void): Promise<void> {
    const [bus, { default: hid }] = await Promise.all([openUsbBus(), import('node-hid')]);
    if (this.#stopped) return;
    const scan = () =>
      this.#scans.run(async () => {
        this.#list(await hid.devicesAsync(LEDGER_VENDOR_ID, ANY_PRODUCT));
        onChange();
      });
    // A scan can fail while a device is half attached. The one that follows will see it.
    this.#unwatch = watchUsbBus(bus, () => void scan().catch(() => undefined));
    await scan();
  }

  links(): Link[] {
    return [...this.#links.values()];
  }

  stop(): void {
    this.#stopped = true;
    this.#unwatch?.();
  }

  #list(devices: HidDevice[]): void {
    const before = this.#links;
    this.#links = new Map();
    for (const { path, product = '' } of devices.filter(takesCommands)) {
      if (path === undefined) continue;
      const link = before.get(path) ?? {
        id: `usb-${++this.#count}`,
        model: `Ledger ${visible(product.replace(/^Ledger /, '')).slice(0, 40)}`.trim(),
        shared: true,
        open: () => openChannel(path),
      };
      this.#links.set(path, link);
    }
  }
}
