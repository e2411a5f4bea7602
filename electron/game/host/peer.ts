import type WebSocket from 'ws';
import * as z from 'zod';
import { hasCode, toFailure } from '#shared/errors';
import { MalformedError } from '#shared/game/rlp-cursor';
import { Emitter } from '../../support/emitter';
import type { Log } from '../../support/log';
import { jsonOfFrame } from '../../support/request-socket';
import { TokenBucket } from '../../support/token-bucket';
import type { Limits } from './limits';

const POLICY_VIOLATION = 1008;
const withId = z.object({ id: z.int() });

/** Gives a reply's fields but for its id. */
type Answer = (request: unknown) => object | Promise<object>;

/** One client's socket, held to the host's limits whatever it has come for. */
export class Peer {
  readonly closed = new Emitter();
  #answeredPing = true;
  #inFlight = 0;
  readonly #rate: TokenBucket;

  constructor(
    private readonly socket: WebSocket,
    private readonly limits: Limits,
    private readonly log: Log,
  ) {
    this.#rate = new TokenBucket(limits.requestBurst, limits.requestsPerSecond);
    socket.on('pong', () => (this.#answeredPing = true));
    // Such as a frame over the limit. The library closes the socket with the right code itself.
    socket.on('error', (error) => log('warn', 'connection-failed', { message: error.message }));
    socket.on('close', () => this.closed.emit());
  }

  get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  serve(answer: Answer): void {
    this.socket.on('message', (data) => void this.#receive(jsonOfFrame(data), answer));
  }

  send(message: object): void {
    if (this.socket.bufferedAmount > this.limits.unreadBytes) this.socket.terminate();
    else if (this.isOpen) this.socket.send(JSON.stringify(message));
  }

  /** Drops a peer that did not answer the previous ping. */
  ping(): void {
    if (this.#answeredPing) this.socket.ping();
    else this.socket.terminate();
    this.#answeredPing = false;
  }

  async #receive(message: unknown, answer: Answer): Promise<void> {
    if (!this.isOpen) return;
    const id = withId.safeParse(message).data?.id;
    if (!this.#rate.take() || id === undefined) {
      const why =
        id === undefined ? 'Send JSON objects with a whole-number id.' : 'Too many requests.';
      this.socket.close(POLICY_VIOLATION, why);
      return;
    }

    if (++this.#inFlight >= this.limits.requestsInFlight) this.socket.pause();
    try {
      this.send({ id, ...(await answer(message)) });
    } catch (error) {
      this.send({ id, error: this.#forClient(error) });
    }
    if (--this.#inFlight < this.limits.requestsInFlight) this.socket.resume();
  }

  /** The host's own troubles, with their paths and node errors, stay in its log. */
  #forClient(error: unknown): { code: string; message: string } {
    if (error instanceof MalformedError) {
      return { code: 'invalid-input', message: `malformed: ${error.message}.` };
    }
    const told = ['invalid-input', 'provider-refused', 'insufficient-funds', 'not-found'] as const;
    if (hasCode(error, ...told)) return { code: error.code, message: error.message.slice(0, 300) };
    this.log('warn', 'request-failed', { ...toFailure(error) });
    return { code: 'unavailable', message: 'The host cannot do that just now. Try again.' };
  }
}
