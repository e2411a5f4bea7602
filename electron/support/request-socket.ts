import { once } from 'node:events';
import type { RawData, WebSocket } from 'ws';
import * as z from 'zod';
import { Emitter } from './emitter';
import { parseJson } from './json';
import { proxyAgentFor, type SystemProxy } from './proxy';

/** Some gateways turn away a client with no name. It has no version, which would only single users out. */
export const USER_AGENT = { 'user-agent': 'Hongbao' };
const CONNECT_TIMEOUT_MS = 10_000;
const withId = z.looseObject({ id: z.int() });

export function jsonOfFrame(data: RawData): unknown {
  return Buffer.isBuffer(data) ? parseJson(data.toString()) : undefined;
}

/** One WebSocket connection that carries JSON requests and replies, matched by `id`. */
export class RequestSocket {
  /** Messages that answer no request. */
  readonly notices = new Emitter<unknown>();
  readonly closed = new Emitter();
  readonly #waiting = new Map<number, (reply: object | Error) => void>();
  #lastId = 0;

  private constructor(private readonly socket: WebSocket) {
    socket.on('message', (data) => {
      const message = jsonOfFrame(data);
      const reply = withId.safeParse(message).data;
      if (reply) this.#waiting.get(reply.id)?.(reply);
      else this.notices.emit(message);
    });
    socket.on('close', () => {
      for (const answer of this.#waiting.values()) answer(new Error('the connection was closed'));
      this.closed.emit();
    });
  }

  static async open(
    url: string,
    maxPayload: number,
    systemProxy?: SystemProxy,
  ): Promise<RequestSocket> {
    const agent = await proxyAgentFor(new URL(url), systemProxy);
    const { WebSocket } = await import('ws');
    const options = { maxPayload, agent, headers: USER_AGENT, perMessageDeflate: false };
    const socket = new WebSocket(url, options);
    // Every error is followed by `close`, which is where it is dealt with.
    socket.on('error', () => undefined);
    // The library's own limit begins only once a proxy has made the connection.
    const timer = setTimeout(() => {
      socket.emit('error', new Error(`no connection in ${CONNECT_TIMEOUT_MS / 1000} seconds`));
      socket.terminate();
    }, CONNECT_TIMEOUT_MS);
    await once(socket, 'open').finally(() => clearTimeout(timer));
    return new RequestSocket(socket);
  }

  get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  /** A peer that does not answer in time is hung up on, since the link may be dead unannounced. */
  request(body: object, timeoutMs: number, signal?: AbortSignal): Promise<object> {
    if (!this.isOpen) return Promise.reject(new Error('the connection was closed'));
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(new Error(`no answer in ${timeoutMs / 1000} seconds`));
        this.close();
      }, timeoutMs);
      this.#waiting.set(id, (reply) => {
        clearTimeout(timer);
        this.#waiting.delete(id);
        if (reply instanceof Error) reject(reply);
        else resolve(reply);
      });
      signal?.addEventListener('abort', () => this.#waiting.get(id)?.(new Error('withdrawn')));
      this.socket.send(JSON.stringify({ ...body, id }));
    });
  }

  close(): void {
    this.socket.terminate();
  }
}
