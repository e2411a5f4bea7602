import { setTimeout as delay } from 'node:timers/promises';
import { systemErrorCode } from '../../storage/files';
import { Emitter, type Unsubscribe } from '../../support/emitter';
import type { Device, DeviceSource } from '../hardware/device';
import type { Endpoint } from '../hardware/endpoint';
import { DeviceQueue } from '../hardware/device-queue';
import { loadFailure, openUsbBus, watchUsbBus } from '../hardware/usb-bus';
import { EmulatorSocket } from './emulator-socket';
import { TrezorDevice } from './trezor-device';
import type { Connect, DeviceInfo, createConnect } from './trezor.vendor';
import { UsbPresence } from './usb-presence';

const CANCEL_GRACE_MS = 1000;
const LEFT_OUT =
  'This package has no Trezor library, whose licence does not allow passing it on. Run Hongbao from source to use a Trezor.';

/** The Trezors on USB, and an emulator if one is named. */
export class TrezorSource implements DeviceSource {
  readonly changed = new Emitter();
  readonly generalAdvice = [];
  offReason: string | undefined;
  /** For all devices together, because Connect's prompts and its cancel name no device. */
  readonly #requests = new DeviceQueue(
    'Finish or cancel the earlier request on your Trezor first.',
  );
  readonly #devices = new Map<string, TrezorDevice>();
  readonly #emulator: EmulatorSocket | undefined;
  #usb?: UsbPresence;
  #unwatch?: Unsubscribe;
  #loading?: Promise<void>;
  #library?: ReturnType<typeof createConnect>;
  #usbCount = 0;
  #stopped = false;

  constructor(emulator?: Endpoint) {
    this.#emulator = emulator && new EmulatorSocket(emulator);
  }

  async start(): Promise<void> {
    await this.#watchUsb().catch((error: unknown) => {
      if (!this.#emulator) this.#switchOff(loadFailure('USB support', error));
    });
    if (this.#stopped) return;
    this.#emulator?.presenceChanged.subscribe(() => this.#loadIfNeeded());
    await this.#emulator?.start();
    await this.#loading;
  }

  devices(): Device[] {
    return [...this.#devices.values(), ...(this.#usb?.closedDevices() ?? [])];
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#unwatch?.();
    // Gives a request that was just cancelled the moment it needs to leave the device's screen.
    await Promise.race([
      this.#requests.drained(),
      delay(CANCEL_GRACE_MS, undefined, { ref: false }),
    ]);
    for (const device of this.#devices.values()) device.drop();
    this.#devices.clear();
    this.#library?.connect.dispose();
    this.#emulator?.stop();
  }

  async #watchUsb(): Promise<void> {
    const bus = await openUsbBus();
    if (this.#stopped) return;
    const usb = (this.#usb = new UsbPresence(bus));
    const scan = () => {
      if (usb.scan()) void this.#library?.rescan();
      this.#loadIfNeeded();
      this.changed.emit();
    };
    scan();
    this.#unwatch = watchUsbBus(bus, scan);
  }

  #loadIfNeeded(): void {
    if (!this.#usb?.anyUsable && !this.#emulator?.present) return;
    this.#loading ??= this.#load().catch((error: unknown) => {
      const isLeftOut = systemErrorCode(error) === 'MODULE_NOT_FOUND';
      this.#switchOff(isLeftOut ? LEFT_OUT : loadFailure('Trezor’s library', error));
    });
  }

  async #load(): Promise<void> {
    const { createConnect } = await import('./trezor.vendor');
    if (this.#stopped) return;
    this.#library = createConnect({ usb: this.#usb !== undefined, emulator: this.#emulator });
    const { connect, init } = this.#library;
    connect.on('DEVICE_EVENT', ({ type, payload }) => {
      if (type === 'device-disconnect') this.#drop(payload);
      else if (type === 'device-changed') this.#devices.get(payload.path)?.update(payload);
      else if (type === 'device-connect' || type === 'device-connect_unacquired') {
        this.#add(payload, connect);
      }
      this.changed.emit();
    });
    await init();
    // Connect holds back the events of its start until the next turn of the timers.
    await delay(1);
  }

  #add(info: DeviceInfo, connect: Connect): void {
    const known = this.#devices.get(info.path);
    if (known) {
      known.update(info);
      return;
    }
    const id = info.descriptor.apiType === 'udp' ? 'emulator' : `usb-${++this.#usbCount}`;
    const onChange = () => this.changed.emit();
    this.#devices.set(info.path, new TrezorDevice(id, info, connect, this.#requests, onChange));
  }

  #drop({ path }: DeviceInfo): void {
    this.#devices.get(path)?.drop();
    this.#devices.delete(path);
  }

  #switchOff(reason: string): void {
    this.offReason = reason;
    this.changed.emit();
  }
}
