import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { isIPv6 } from 'node:net';
import type { Caller } from '#shared/caller';
import { isLoopback } from '#shared/url';
import { Withdrawal } from '../../audit/trail';
import type { Dispatcher } from '../dispatcher';
import { RpcError, refusal } from '../errors';
import { JsonSplitter, parseError } from '../json-splitter';
import { MAX_BODY_BYTES } from '../limits';
import { listen, type Listener } from './listen';

/** A page can send none of these without the browser asking us first. */
const CONTENT_TYPES = ['application/json', 'application/json-rpc', 'application/jsonrequest'];
const MAX_HEADER_LENGTH = 200;
/** For sending a request. Waiting for its answer has its own limit. */
const RECEIVE_TIMEOUT_MS = 30_000;
const TOO_LARGE = 'content length too large: the limit is 5 MiB';

export interface HttpOptions {
  host: string;
  port: number;
  /** Names that `Host` may give, besides the address that was dialled. `*` is any. */
  vhosts: string[];
  /** The sites whose pages may call, as of now. */
  origins(): string[];
}

const bracketed = (address = '') => (isIPv6(address) ? `[${address}]` : address);

function callerOf({ headers, socket }: IncomingMessage): Caller {
  return {
    transport: 'http',
    remote: `${bracketed(socket.remoteAddress)}:${socket.remotePort ?? 0}`,
    local: headers.host?.slice(0, MAX_HEADER_LENGTH),
    origin: headers.origin?.slice(0, MAX_HEADER_LENGTH),
    userAgent: headers['user-agent']?.slice(0, MAX_HEADER_LENGTH),
  };
}

/** A name that an attacker's DNS points at this computer is on nobody's list. */
function isAllowedHost({ headers, socket }: IncomingMessage, vhosts: string[]): boolean {
  const host = (headers.host ?? '').toLowerCase().replace(/:\d+$/, '');
  if (vhosts.some((name) => name === '*' || name.toLowerCase() === host)) return true;
  return host === bracketed(socket.localAddress) || (host !== 'localhost' && isLoopback(host));
}

function objectionTo(request: IncomingMessage, options: HttpOptions): [number, string] | undefined {
  const { method, headers } = request;
  if (!isAllowedHost(request, options.vhosts)) return [403, 'invalid host specified'];
  if (headers.origin !== undefined && !options.origins().includes(headers.origin)) {
    return [403, 'origin not allowed'];
  }
  if (method === 'OPTIONS' || method === 'GET') return undefined;
  if (method !== 'POST') return [405, 'method not allowed'];
  if (Number(headers['content-length']) > MAX_BODY_BYTES) return [413, TOO_LARGE];
  const type = headers['content-type']?.split(';')[0]?.trim().toLowerCase() ?? '';
  if (CONTENT_TYPES.includes(type)) return undefined;
  return [415, 'invalid content type, only application/json is supported'];
}

/** Nothing as soon as it is too large. The rest is then read and dropped, so the reply arrives. */
function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > MAX_BODY_BYTES) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks))).on('error', reject);
  });
}

function onlyText(body: Buffer): string | RpcError {
  const splitter = new JsonSplitter();
  const hasMark = body.toString('utf8', 0, 3) === '\ufeff';
  try {
    const [text, another] = splitter.split(body.subarray(hasMark ? 3 : 0));
    return text === undefined || another !== undefined || splitter.isMidway ? parseError() : text;
  } catch (error) {
    return error instanceof RpcError ? error : parseError();
  }
}

async function serveRequest(
  request: IncomingMessage,
  response: ServerResponse,
  dispatcher: Dispatcher,
  options: HttpOptions,
): Promise<unknown> {
  const caller = callerOf(request);
  const refuse = (status: number, reason: string) => {
    dispatcher.turnAway(refusal(reason), caller);
    return response.writeHead(status, { 'content-type': 'text/plain' }).end(`${reason}\n`);
  };
  const objection = objectionTo(request, options);
  if (objection) return refuse(...objection);

  if (request.headers.origin !== undefined) {
    response.setHeader('access-control-allow-origin', request.headers.origin);
    response.setHeader('access-control-allow-headers', 'content-type');
    response.setHeader('access-control-allow-private-network', 'true');
    response.setHeader('vary', 'origin');
  }
  // A browser's preflight, or a health check as geth answers it.
  if (request.method !== 'POST') return response.end();

  const hungUp = new AbortController();
  response.on('close', () => hungUp.abort(new Withdrawal('hang-up')));
  const body = await readBody(request);
  if (!body) return refuse(413, TOO_LARGE);
  const text = onlyText(body);
  const reply =
    typeof text === 'string'
      ? await dispatcher.respond(text, caller, hungUp.signal)
      : dispatcher.turnAway(text, caller);
  return response.setHeader('content-type', 'application/json').end(reply && `${reply}\n`);
}

export async function serveHttp(dispatcher: Dispatcher, options: HttpOptions): Promise<Listener> {
  const host = options.host === 'localhost' ? '127.0.0.1' : options.host;
  const timeouts = { requestTimeout: RECEIVE_TIMEOUT_MS, headersTimeout: RECEIVE_TIMEOUT_MS };
  const server = createServer(timeouts, (request, response) => {
    serveRequest(request, response, dispatcher, options).catch(() => response.destroy());
  });
  const close = await listen(server, { host, port: options.port }, `${host}:${options.port}`);
  const bound = server.address();
  const port = typeof bound === 'object' ? bound?.port : undefined;
  return { address: `http://${bracketed(host)}:${port ?? options.port}`, close };
}
