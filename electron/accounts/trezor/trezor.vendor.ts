// The only module that imports Trezor's code, whose licence does not allow redistribution.
import TrezorConnect from '@trezor/connect';
import {
  AbstractApiTransport,
  TRANSPORT_ERROR,
  TREZOR_USB_DESCRIPTORS,
  UsbApi,
} from '@trezor/transport';
import { AbstractApi } from '@trezor/transport/lib/api/abstract';
import { DEVICE_TYPE } from '@trezor/transport/lib/constants';
import { PathInternal } from '@trezor/transport/lib/types';
import { readMessageBuffer } from '@trezor/transport/lib/utils/readMessageBuffer';
import { WebUSB } from 'usb';
import type { EmulatorSocket } from './emulator-socket';
import { OTHER_PROTOCOL } from './status';

export type { Device as DeviceInfo, Response as Outcome, UiEventMessage } from '@trezor/connect';
export type Connect = typeof TrezorConnect;

/** These wait for nobody, so silence means that something else has the device. */
const GREETINGS = ['Initialize', 'GetFeatures'];
const GREETING_TIMEOUT_MS = 5000;
const EMULATOR = PathInternal('emulator');

/** Trezor's own emulator transport knows one fixed port, and takes seconds to miss it. */
class EmulatorApi extends AbstractApi {
  readonly chunkSize = 64;
  readonly #received = readMessageBuffer();

  constructor(private readonly socket: EmulatorSocket) {
    super({ type: 'udp' });
    socket.packets.subscribe((packet) => this.#received.onMessage(EMULATOR, packet));
  }

  listen() {
    this.socket.presenceChanged.subscribe(() => {
      this.emit('transport-interface-change', this.#descriptors());
      this.#received.cancelRead(EMULATOR);
    });
  }

  enumerate() {
    return Promise.resolve(this.success(this.#descriptors()));
  }

  read(path: PathInternal, signal?: AbortSignal) {
    return this.socket.present ? this.#received.read(path, signal) : this.#unplugged();
  }

  write(_path: PathInternal, chunk: Buffer) {
    if (!this.socket.present) return this.#unplugged();
    this.socket.send(Buffer.concat([chunk], this.chunkSize));
    return Promise.resolve(this.success(undefined));
  }

  openDevice() {
    return this.closeDevice();
  }

  closeDevice() {
    this.#received.cancelRead(EMULATOR);
    return Promise.resolve(this.success(undefined));
  }

  dispose() {
    this.#received.cancelRead(EMULATOR);
  }

  #descriptors() {
    const descriptor = { path: EMULATOR, type: DEVICE_TYPE.TypeEmulator, apiType: this.type };
    return this.socket.present ? [descriptor] : [];
  }

  #unplugged() {
    return Promise.resolve(
      this.error({ error: TRANSPORT_ERROR.DEVICE_DISCONNECTED_DURING_ACTION }),
    );
  }
}

class Transport extends AbstractApiTransport {
  constructor(
    readonly name: 'NodeUsbTransport' | 'UdpTransport',
    api: AbstractApi,
  ) {
    // Connect fills in the message definitions.
    super({ api, id: 'Hongbao', messages: {} });
  }

  override call(request: Parameters<AbstractApiTransport['call']>[0]) {
    const isGreeting = GREETINGS.includes(request.name);
    return super.call(isGreeting ? { ...request, timeout: GREETING_TIMEOUT_MS } : request);
  }

  /** Only the first contact with a device reads without having called. */
  override receive(request: Parameters<AbstractApiTransport['receive']>[0]) {
    return super.receive({ ...request, timeout: request.timeout ?? GREETING_TIMEOUT_MS });
  }

  /** Asked for by a device that needs pairing. Failing lists it as unreadable, for this reason. */
  override loadMessages(): Promise<never> {
    return Promise.reject(new Error(OTHER_PROTOCOL));
  }
}

/** Connect keeps its state in its module, so a process can have only one at a time. */
export function createConnect(options: { usb: boolean; emulator: EmulatorSocket | undefined }) {
  const transports: Transport[] = [];
  if (options.usb) {
    // Left to itself, Connect would open every USB device on the computer to read its name.
    const usbInterface = new WebUSB({ allowedDevices: TREZOR_USB_DESCRIPTORS });
    transports.push(new Transport('NodeUsbTransport', new UsbApi({ usbInterface })));
  }
  if (options.emulator) {
    transports.push(new Transport('UdpTransport', new EmulatorApi(options.emulator)));
  }
  return {
    connect: TrezorConnect,
    /** Resolves when the devices that are there now have been announced. */
    init: () =>
      TrezorConnect.init({
        manifest: { appName: 'Hongbao', appUrl: 'hongbao', email: 'none' },
        transports,
        transportReconnect: false,
        pendingTransportEvent: true,
        enableFirmwareHashCheck: false,
      }),
    /** Finds devices that could not be opened when they were plugged in. */
    rescan: () => Promise.all(transports.map((transport) => transport.enumerate())),
  };
}
