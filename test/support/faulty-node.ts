import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { WebSocketServer } from 'ws';
import { launchAnvil, post } from './anvil';

/** An anvil that charges real fees. Its `eth_accounts` are funded and unlocked. */
export const startNode = (chainId = 1337) => launchAnvil('--accounts=2', `--chain-id=${chainId}`);

/**
 * Stands before a node, over HTTP and WebSocket on one port. Set `fault` to a function of
 * `(request, pass, ask)` that gives a reply's fields, 'cut' to hang up, or nothing to pass it on.
 * `pass` forwards the request, or a changed one; `ask(method, ...params)` gets a result from the node.
 * A reply may also have HTTP's `status` and `headers`, a `body` to send in place of JSON-RPC, and
 * `gzip`, which packs it for a client that accepts that.
 */
export async function startProxy(target) {
  const sockets = new Set();
  const answer = async (request) => {
    proxy.requests.push(request);
    const pass = (changed = request) => post(proxy.target, changed).catch(() => 'cut');
    const ask = async (method, ...params) =>
      (await pass({ jsonrpc: '2.0', id: 1, method, params })).result;
    const reply = (await proxy.fault?.(request, pass, ask)) ?? (await pass());
    if (reply === 'cut') return undefined;
    const { status = 200, headers, gzip, body, ...fields } = reply;
    const text = body ?? JSON.stringify({ jsonrpc: '2.0', ...fields, id: request.id });
    return { status, headers, gzip, text };
  };
  const server = createServer(async (request, response) => {
    proxy.headers.push(request.headers);
    const body = Buffer.concat(await request.toArray().catch(() => []));
    const reply = body.length > 0 && (await answer(JSON.parse(body.toString())));
    if (!reply) return void response.destroy();
    const isPacked = reply.gzip && /\bgzip\b/.test(request.headers['accept-encoding'] ?? '');
    if (isPacked) response.setHeader('content-encoding', 'gzip');
    response.writeHead(reply.status, reply.headers);
    response.end(isPacked ? gzipSync(reply.text) : reply.text);
  });
  server.on('connection', (socket) =>
    sockets.add(socket.on('close', () => sockets.delete(socket))),
  );
  new WebSocketServer({ server }).on('connection', (socket) => {
    socket.on('message', async (data) => {
      const reply = await answer(JSON.parse(data.toString()));
      if (reply) socket.send(reply.text);
      else socket.terminate();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    target,
    fault: undefined,
    requests: [],
    /** Those of each HTTP request. */
    headers: [],
    get methods() {
      return proxy.requests.map(({ method }) => method);
    },
    url: `http://127.0.0.1:${server.address().port}`,
    /** Closes every connection, and resolves once each client has closed its side. */
    hangUp: () =>
      Promise.all(
        [...sockets].map((socket) => new Promise((done) => socket.on('close', done).end())),
      ),
    stop() {
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  };
  return proxy;
}
