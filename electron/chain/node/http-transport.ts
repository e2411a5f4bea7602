import http from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import { pipeline } from 'node:stream';
import { createUnzip } from 'node:zlib';
import pLimit from 'p-limit';
import { systemErrorCode } from '../../storage/files';
import { childController, untilAborted } from '../../support/abort';
import { parseJson } from '../../support/json';
import { proxyAgentFor, type SystemProxy } from '../../support/proxy';
import { USER_AGENT } from '../../support/request-socket';
import { readUpTo } from '../../support/streams';
import { MAX_REPLY_BYTES, TIMEOUT_MS } from './transport';
import type { RawReply, RpcRequest, Transport } from './transport';

/** Further requests wait their turn, so that many games cannot flood one node. */
const MAX_SOCKETS = 16;
/** Idle sockets are dropped before servers tend to, or sooner if the server says when it will. */
const KEEP_ALIVE = { keepAlive: true, timeout: 25_000 };
const HEADERS = { ...USER_AGENT, 'content-type': 'application/json', 'accept-encoding': 'gzip' };

export async function openHttpTransport(url: URL, proxy?: SystemProxy): Promise<Transport> {
  const client = url.protocol === 'https:' ? https : http;
  const agent = (await proxyAgentFor(url, proxy, KEEP_ALIVE)) ?? new client.Agent(KEEP_ALIVE);
  return new HttpTransport(url, client, agent);
}

class HttpTransport implements Transport {
  readonly #inTurn = pLimit(MAX_SOCKETS);
  readonly #keptAlive = new WeakSet<Socket>();
  #isIntact = true;

  constructor(
    private readonly url: URL,
    private readonly client: typeof http | typeof https,
    private readonly agent: http.Agent,
  ) {}

  send(request: RpcRequest, signal: AbortSignal): Promise<RawReply> {
    return this.#inTurn(() => this.#post(request, signal));
  }

  isIntact(): boolean {
    return this.#isIntact;
  }

  /** Requests under way may finish. */
  close(): void {
    this.agent.maxFreeSockets = 0;
    for (const sockets of Object.values(this.agent.freeSockets))
      for (const socket of [...(sockets ?? [])]) socket.destroy();
  }

  async #post(body: RpcRequest, signal: AbortSignal): Promise<RawReply> {
    signal.throwIfAborted();
    const ended = childController(signal);
    const request = this.client.request(this.url, {
      method: 'POST',
      headers: HEADERS,
      agent: this.agent,
    });
    const giveUp = () => ended.abort(new Error(`no answer in ${TIMEOUT_MS / 1000} seconds`));
    const timer = setTimeout(giveUp, TIMEOUT_MS);
    const exchange = async () => {
      const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
        request.on('response', resolve).on('error', reject);
        request.end(JSON.stringify({ jsonrpc: '2.0', id: 1, ...body }));
      });
      this.#watchForHangUp(response);
      return read(response);
    };
    try {
      // A request that a proxy has yet to connect reports nothing, not even that it was destroyed.
      return await untilAborted(exchange(), ended.signal);
    } catch (error) {
      request.destroy();
      // A server may hang up on an idle connection just as it is used again.
      if (request.reusedSocket && systemErrorCode(error) === 'ECONNRESET') this.#isIntact = false;
      throw error;
    } finally {
      clearTimeout(timer);
      ended.abort();
    }
  }

  #watchForHangUp({ socket, headers }: http.IncomingMessage): void {
    if (headers.connection?.toLowerCase() === 'close') {
      this.#keptAlive.delete(socket);
    } else if (!this.#keptAlive.has(socket)) {
      this.#keptAlive.add(socket);
      socket.once('end', () => (this.#isIntact &&= !this.#keptAlive.has(socket)));
    }
  }
}

async function read(response: http.IncomingMessage): Promise<RawReply> {
  const { statusCode: status = 0, headers } = response;
  const isPacked = /gzip|deflate/i.test(headers['content-encoding'] ?? '');
  // The limit counts unpacked bytes. A failure ends the reading, so the callback has nothing to do.
  const stream = isPacked ? pipeline(response, createUnzip(), () => undefined) : response;
  const body = await readUpTo(stream, MAX_REPLY_BYTES);
  if (!body) throw new Error('a reply over the limit of 32 MiB');
  const retryAfterMs = 1000 * (Number(headers['retry-after']) || 0);
  return { json: parseJson(body.toString()), http: { status, retryAfterMs } };
}
