import { createSocket, type Socket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import { Emitter } from '../../support/emitter';
import { EMULATOR_POLL_MS, type Endpoint } from '../hardware/endpoint';

const PING = Buffer.from('PINGPING');
const PONG = Buffer.from('PONGPONG');
/** An emulator at work skips pings. One whose port is closed is noticed at once instead. */
const MAX_UNANSWERED_PINGS = 4000 / EMULATOR_POLL_MS;

/**
 * The line to Trezor's emulator, which is plugged in for as long as it answers pings. Pings and
 * packets share a socket, because the emulator replies to whoever wrote last.
 */
export class EmulatorSocket {
  readonly presenceChanged = new Emitter();
  readonly packets = new Emitter<Buffer>();
  #present = false;
  #unanswered = 0;
  #socket: Socket | undefined;
  #timer?: NodeJS.Timeout;

  constructor(private readonly endpoint: Endpoint) {}

  get present(): boolean {
    return this.#present;
  }

  /** Resolves when it is known whether the emulator is there. */
  start(): Promise<void> {
    const { host, port } = this.endpoint;
    const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
    return new Promise((known) => {
      const become = (present: boolean) => {
        const isNews = present !== this.#present;
        this.#present = present;
        if (isNews) this.presenceChanged.emit();
        known();
      };
      const ping = () => {
        if (++this.#unanswered > MAX_UNANSWERED_PINGS) become(false);
        this.send(PING);
      };
      this.#socket = socket;
      socket.on('error', () => become(false)).once('close', known);
      socket.on('message', (packet) => {
        this.#unanswered = 0;
        if (packet.equals(PONG)) become(true);
        else this.packets.emit(packet);
      });
      socket.once('connect', () => {
        this.#timer = setInterval(ping, EMULATOR_POLL_MS);
        ping();
      });
      socket.connect(port, host);
    });
  }

  send(packet: Buffer): void {
    const socket = this.#socket;
    socket?.send(packet, (error) => error && socket.emit('error', error));
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#socket?.close();
    this.#socket = undefined;
  }
}
