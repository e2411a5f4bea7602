import { connect, type Socket } from 'node:net';
import { EMULATOR_POLL_MS, type Endpoint } from '../hardware/endpoint';
import type { Channel, Link, LinkWatcher } from './link';

const CONNECT_TIMEOUT_MS = 3000;
const LENGTH_BYTES = 4;
const STATUS_BYTES = 2;
const MAX_REPLY_BYTES = 4096;

/** Speculos puts a length before each message. A reply's does not count its status word. */
function exchange(socket: Socket, command: Buffer): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let received = Buffer.alloc(0);
    const onClose = () => reject(new Error('The emulator closed the connection.'));
    const onData = (chunk: Buffer) => {
      received = Buffer.concat([received, chunk]);
      if (received.length < LENGTH_BYTES) return;
      const end = LENGTH_BYTES + received.readUInt32BE() + STATUS_BYTES;
      if (end > MAX_REPLY_BYTES) socket.destroy();
      if (received.length < end) return;
      socket.off('data', onData).off('close', onClose);
      resolve(received.subarray(LENGTH_BYTES, end));
    };
    if (socket.destroyed) onClose();
    socket.on('data', onData).once('close', onClose);
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32BE(command.length);
    socket.write(Buffer.concat([length, command]));
  });
}

function channelOver(socket: Socket): Channel {
  let awaitingReply = false;
  return {
    exchange(command) {
      awaitingReply = true;
      return exchange(socket, command).finally(() => (awaitingReply = false));
    },
    close() {
      // A late reply would be taken for the next command's.
      if (awaitingReply) socket.destroy();
      return Promise.resolve();
    },
  };
}

/** A Ledger emulator on Speculos' APDU port. It is plugged in for as long as it is connected. */
export class EmulatorLink implements LinkWatcher {
  #link: Link | undefined;
  #socket?: Socket;
  #retry?: NodeJS.Timeout;
  #stopped = false;

  constructor(private readonly endpoint: Endpoint) {}

  start(onChange: () => void): Promise<void> {
    return new Promise((looked) => {
      const socket = connect({ ...this.endpoint, noDelay: true, timeout: CONNECT_TIMEOUT_MS });
      const become = (link: Link | undefined) => {
        const isNews = link !== this.#link;
        this.#link = link;
        if (isNews) onChange();
        looked();
      };
      this.#socket = socket.resume();
      socket.on('timeout', () => socket.destroy()).on('error', () => socket.destroy());
      socket.once('connect', () => {
        socket.setTimeout(0);
        const open = () => Promise.resolve(channelOver(socket));
        become({ id: 'emulator', model: 'Ledger emulator', shared: false, open });
      });
      socket.once('close', () => {
        become(undefined);
        if (this.#stopped) return;
        this.#retry = setTimeout(() => void this.start(onChange), EMULATOR_POLL_MS);
      });
    });
  }

  links(): Link[] {
    return this.#link ? [this.#link] : [];
  }

  stop(): void {
    this.#stopped = true;
    clearTimeout(this.#retry);
    this.#socket?.destroy();
  }
}
