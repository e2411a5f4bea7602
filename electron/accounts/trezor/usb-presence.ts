import type { Device as UsbDevice } from 'usb';
import { Obstacle, type Device } from '../hardware/device';
import { udevInstruction, type UsbBus } from '../hardware/usb-bus';

/** Firmware and bootloader, and a Trezor One from before 2018. */
const USB_IDS = ['1209:53c1', '1209:53c0', '534c:1'];

function isTrezor({ deviceDescriptor: { idVendor, idProduct } }: UsbDevice): boolean {
  return USB_IDS.includes(`${idVendor.toString(16)}:${idProduct.toString(16)}`);
}

function canOpen(device: UsbDevice): boolean {
  try {
    device.open();
    device.close();
    return true;
  } catch {
    return false;
  }
}

/** Connect passes over a device that it cannot open. This stands in for it, to say why. */
function closedDevice({ busNumber, deviceAddress }: UsbDevice): Device {
  const instruction =
    process.platform === 'linux'
      ? udevInstruction('Trezor')
      : 'Your Trezor cannot be opened. Close any other program that uses it, then plug it in again.';
  return {
    id: `usb-${busNumber}-${deviceAddress}`,
    model: 'Trezor',
    asksForPassphrase: false,
    status: () => ({ state: 'needs-attention', instruction }),
    adviceBeforePlaying: () => [],
    run: () => Promise.reject(new Obstacle(instruction)),
    refresh: () => Promise.resolve(),
    forgetPassphrase: () => undefined,
  };
}

/** Which Trezors are on USB, found without Trezor's library. */
export class UsbPresence {
  #open = new Set<UsbDevice>();
  #closed = new Map<UsbDevice, Device>();

  constructor(private readonly bus: UsbBus) {}

  get anyUsable(): boolean {
    return this.#open.size > 0;
  }

  closedDevices(): Device[] {
    return [...this.#closed.values()];
  }

  /** Returns whether a device that could not be opened before can be now. */
  scan(): boolean {
    const trezors = this.bus.getDeviceList().filter(isTrezor);
    const wasClosed = this.#closed;
    // One that opened once is not tried again: closing it would cut Connect off.
    this.#open = new Set(trezors.filter((device) => this.#open.has(device) || canOpen(device)));
    this.#closed = new Map(
      trezors
        .filter((device) => !this.#open.has(device))
        .map((device) => [device, wasClosed.get(device) ?? closedDevice(device)]),
    );
    return [...this.#open].some((device) => wasClosed.has(device));
  }
}
