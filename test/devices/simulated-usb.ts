// Stands in for the operating system, beneath `usb` and `node-hid`. Everything above those two,
// the vendors' transports and their framing included, is the real code.
import { createRequire } from 'node:module';
import { onTestFinished, vi } from 'vitest';

const require = createRequire(import.meta.url);
const hid = require('node-hid');
const { usb, WebUSBDevice } = require('usb');

const REPORT_BYTES = 64;

/** Packets on their way to the host. */
class Inbox {
  #packets = [];
  #reader;

  put(packet) {
    if (this.#reader) this.#take().resolve(packet);
    else this.#packets.push(packet);
  }

  async read() {
    return (
      this.#packets.shift() ??
      new Promise((resolve, reject) => (this.#reader = { resolve, reject }))
    );
  }

  fail(message) {
    this.#packets = [];
    this.#take()?.reject(new Error(message));
  }

  #take() {
    const reader = this.#reader;
    this.#reader = undefined;
    return reader;
  }
}

/** A Ledger's HID reports: a channel, the tag 5, a sequence number, and first of all a length. */
function openLedger(socket) {
  const inbox = new Inbox();
  let command = Buffer.alloc(0);
  let sequence = 0;
  const reply = (channel, bytes) => {
    const framed = Buffer.concat([Buffer.of(bytes.length >> 8, bytes.length & 0xff), bytes]);
    const room = REPORT_BYTES - 5;
    for (let index = 0; index * room < framed.length; index++) {
      const piece = framed.subarray(index * room, (index + 1) * room);
      inbox.put(Buffer.concat([channel, Buffer.of(5, 0, index), piece], REPORT_BYTES));
    }
  };
  socket.inboxes.add(inbox);
  return {
    getDeviceInfo: () => ({ product: socket.model.model }),
    write([reportId, ...bytes]) {
      if (!socket.plugged) throw new Error('Cannot write to hid device');
      const report = Buffer.from(bytes);
      const wellFormed = reportId === 0 && report.length === REPORT_BYTES && report[2] === 5;
      if (!wellFormed || report.readUInt16BE(3) !== sequence++) throw new Error('Bad HID frame');
      command = Buffer.concat([command, report.subarray(5)]);
      const end = 2 + command.readUInt16BE();
      if (command.length < end) return;
      socket.model.exchange(command.subarray(2, end)).then((r) => reply(report.subarray(0, 2), r));
      [command, sequence] = [Buffer.alloc(0), 0];
    },
    read: (done) => inbox.read().then((report) => done(null, report), done),
    pause: () => inbox.fail('could not read from HID device'),
    close: () => socket.inboxes.delete(inbox),
  };
}

function openTrezor(socket) {
  const inbox = new Inbox();
  const port = { interfaceNumber: 0, claimed: false };
  const assertPlugged = () => {
    if (!socket.plugged) throw new Error('LIBUSB_ERROR_NO_DEVICE');
  };
  socket.inboxes.add(inbox);
  return {
    vendorId: 0x1209,
    productId: 0x53c1,
    deviceVersionMajor: socket.model.model === 'One' ? 1 : 2,
    serialNumber: socket.path,
    configuration: { configurationValue: 1, interfaces: [port] },
    opened: false,
    async open() {
      this.opened = true;
    },
    async close() {
      this.opened = false;
    },
    reset: async () => inbox.fail('LIBUSB_TRANSFER_CANCELLED'),
    async claimInterface() {
      if (socket.claimedElsewhere) throw new Error('LIBUSB_ERROR_BUSY');
      port.claimed = true;
    },
    releaseInterface: async () => (port.claimed = false),
    async transferOut(_endpoint, packet) {
      assertPlugged();
      socket.model.receivePacket(Buffer.from(packet), (reply) => inbox.put(reply));
      return { status: 'ok' };
    },
    async transferIn() {
      assertPlugged();
      return { status: 'ok', data: new DataView(Uint8Array.from(await inbox.read()).buffer) };
    },
  };
}

/** A USB bus for the current test, with nothing on it but what the test plugs in. */
export class SimulatedUsb {
  #sockets = [];

  constructor() {
    const plugged = () => this.#sockets.filter((socket) => socket.plugged);
    const spies = [
      vi.spyOn(usb, 'getDeviceList').mockImplementation(() => plugged().map((s) => s.device)),
      vi.spyOn(WebUSBDevice, 'createInstance').mockImplementation(async ({ socket, open }) => {
        open();
        if (socket.vendorId !== 0x1209) throw new Error('Not a WebUSB device');
        return openTrezor(socket);
      }),
      // Interface 1 is the security key, which takes no commands.
      vi.spyOn(hid, 'devicesAsync').mockImplementation(async (vendorId) =>
        plugged()
          .filter((socket) => socket.vendorId === vendorId)
          .flatMap(({ path, model: { model: product } }) => [
            { path, product, interface: 0, usagePage: 0xffa0 },
            { path: `${path}-fido`, product, interface: 1, usagePage: 0xf1d0 },
          ]),
      ),
      vi.spyOn(hid, 'HID').mockImplementation(function (path) {
        const socket = plugged().find((candidate) => candidate.path === path);
        if (!socket?.permitted) throw new Error(`cannot open device with path ${path}`);
        return openLedger(socket);
      }),
    ];
    onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
  }

  /** A connector for `model.attach`. `permitted` and `claimedElsewhere` can be changed later. */
  socket(model, { permitted = true, claimedElsewhere = false } = {}) {
    const [vendorId, productId] = 'exchange' in model ? [0x2c97, 0x5011] : [0x1209, 0x53c1];
    const number = this.#sockets.length + 1;
    const socket = {
      ...{ model, vendorId, permitted, claimedElsewhere, path: `simulated-${number}` },
      plugged: false,
      /** One for each handle that is open. */
      inboxes: new Set(),
      plug() {
        socket.plugged = true;
        socket.device = {
          ...{ socket, busNumber: 1, deviceAddress: number, close() {} },
          deviceDescriptor: { idVendor: vendorId, idProduct: productId },
          open() {
            if (!socket.permitted) throw new Error('LIBUSB_ERROR_ACCESS');
          },
        };
        usb.emit('attach', socket.device);
      },
      unplug() {
        if (!socket.plugged) return;
        socket.plugged = false;
        for (const inbox of socket.inboxes) inbox.fail('LIBUSB_ERROR_NO_DEVICE');
        usb.emit('detach', socket.device);
      },
    };
    this.#sockets.push(socket);
    return socket;
  }
}
