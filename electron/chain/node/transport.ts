import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { parseJson } from '../../storage/stored-format';
import { RequestSocket } from '../../support/request-socket';

const TIMEOUT_MS = 20_000;
const MAX_REPLY_BYTES = 32 * 2 ** 20;
/** Further requests wait their turn, so that many games cannot flood one node. */
const MAX_SOCKETS = 16;

/** Carries JSON-RPC to one URL. Redirects are not followed: only configured hosts are contacted. */
export interface Transport {
  /** The reply's JSON. Rejects if none came. */
  send(method: string, params: unknown[]): Promise<unknown>;
  close(): void;
}

export async function openTransport(url: URL): Promise<Transport> {
  if (url.protocol.startsWith('http')) return new HttpTransport(url);
  const socket = await RequestSocket.open(url.href, MAX_REPLY_BYTES);
  return {
    send: (method, params) => socket.request({ jsonrpc: '2.0', method, params }, TIMEOUT_MS),
    close: () => socket.close(),
  };
}

class HttpTransport implements Transport {
  readonly #client: typeof http | typeof https;
  readonly #agent: http.Agent;

  constructor(private readonly url: URL) {
    this.#client = url.protocol === 'https:' ? https : http;
    // Idle sockets are dropped before servers tend to, so that none closes under a request.
    this.#agent = new this.#client.Agent({
      keepAlive: true,
      maxSockets: MAX_SOCKETS,
      timeout: 4000,
    });
  }

  async send(method: string, params: unknown[]): Promise<unknown> {
    const headers = { 'content-type': 'application/json' };
    const request = this.#client.request(this.url, { method: 'POST', agent: this.#agent, headers });
    const giveUp = () => request.destroy(new Error(`no answer in ${TIMEOUT_MS / 1000} seconds`));
    void once(request, 'socket').then(
      () => {
        const timer = setTimeout(giveUp, TIMEOUT_MS);
        request.on('close', () => clearTimeout(timer));
      },
      () => undefined,
    );
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', reject);
      request.end(JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }));
    });

    const body = await readBody(response);
    if (response.statusCode === 429) return { error: { code: 429, message: 'too many requests' } };
    const reply = parseJson(body);
    if (reply === undefined) throw new Error(`HTTP ${response.statusCode ?? 0} with no JSON in it`);
    return reply;
  }

  close(): void {
    this.#agent.destroy();
  }
}

async function readBody(response: AsyncIterable<Buffer>): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new Error('a reply over the limit of 32 MiB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}
