import http from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import pLimit from 'p-limit';
import { systemErrorCode } from '../../storage/files';
import { parseJson } from '../../support/json';
import { readUpTo } from '../../support/streams';

export const TIMEOUT_MS = 20_000;
export const MAX_REPLY_BYTES = 32 * 2 ** 20;
/** Further requests wait their turn, so that many games cannot flood one node. */
const MAX_SOCKETS = 16;
/** Idle sockets are dropped before servers tend to, so that few close under a request. */
const IDLE_MS = 4000;

/** Gives the reply's JSON, and rejects if none came. */
export type Send = (method: string, params: unknown[]) => Promise<unknown>;

/** One socket at a time. A shared pool would hide which requests open a new connection. */
class Line {
  readonly #client: typeof http | typeof https;
  readonly #agent: http.Agent;
  #socket?: Socket;

  constructor(private readonly url: URL) {
    this.#client = url.protocol === 'https:' ? https : http;
    this.#agent = new this.#client.Agent({ keepAlive: true, maxSockets: 1, timeout: IDLE_MS });
  }

  get isConnected(): boolean {
    return this.#socket?.writable ?? false;
  }

  readonly send: Send = async (method, params) => {
    const headers = { 'content-type': 'application/json' };
    const request = this.#client.request(this.url, { method: 'POST', agent: this.#agent, headers });
    const giveUp = () => request.destroy(new Error(`no answer in ${TIMEOUT_MS / 1000} seconds`));
    const timer = setTimeout(giveUp, TIMEOUT_MS);
    request.on('socket', (socket) => (this.#socket = socket));
    request.on('close', () => clearTimeout(timer));
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', reject);
      request.end(JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }));
    });

    const body = await readUpTo(response, MAX_REPLY_BYTES);
    if (!body) throw new Error('a reply over the limit of 32 MiB');
    const reply = parseJson(body.toString());
    const { statusCode = 0 } = response;
    if (statusCode === 429) return { error: { code: 429, message: 'too many requests' } };
    if (reply === undefined) throw new Error(`HTTP ${statusCode} with no JSON in it`);
    return reply;
  };

  close(): void {
    this.#agent.destroy();
  }
}

export class HttpTransport {
  readonly #inTurn = pLimit(MAX_SOCKETS);
  readonly #lines = new Set<Line>();
  readonly #idle: Line[] = [];
  #closed = false;

  constructor(
    private readonly url: URL,
    private readonly greet: (send: Send) => Promise<void>,
  ) {}

  readonly send: Send = (method, params) =>
    this.#inTurn(async () => {
      const line = this.#idle.pop() ?? new Line(this.url);
      this.#lines.add(line);
      const wasConnected = line.isConnected;
      try {
        return await this.#sendOn(line, method, params).catch((error: unknown) => {
          // A server may hang up on an idle connection just as it is used again.
          if (!wasConnected || systemErrorCode(error) !== 'ECONNRESET') throw error;
          return this.#sendOn(line, method, params);
        });
      } finally {
        this.#idle.push(line);
      }
    });

  isOpen(): boolean {
    return !this.#closed;
  }

  close(): void {
    this.#closed = true;
    for (const line of this.#lines) line.close();
  }

  async #sendOn(line: Line, method: string, params: unknown[]): Promise<unknown> {
    const send: Send = (...request) =>
      this.#closed ? Promise.reject(new Error('the connection was closed')) : line.send(...request);
    if (!line.isConnected) await this.greet(send);
    return send(method, params);
  }
}
