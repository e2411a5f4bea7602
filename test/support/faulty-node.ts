import { once } from 'node:events';
import { createServer } from 'node:http';
import { WebSocketServer } from 'ws';
import { launchAnvil, post } from './anvil';

/** An anvil that charges real fees. Its `eth_accounts` are funded and unlocked. */
export const startNode = (chainId = 1337) => launchAnvil('--accounts=2', `--chain-id=${chainId}`);

/**
 * Stands before a node, over HTTP and WebSocket on one port. Set `fault` to a function of a request
 * that gives a reply's fields (with `status` for HTTP), 'cut' to hang up, or nothing to pass it on.
 */
export async function startProxy(target) {
  const sockets = new Set();
  const answer = async (request) => {
    proxy.requests.push(request);
    const pass = () => post(proxy.target, request).catch(() => 'cut');
    const reply = (await proxy.fault?.(request, pass)) ?? (await pass());
    return reply === 'cut' ? undefined : { jsonrpc: '2.0', ...reply, id: request.id };
  };
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray().catch(() => []));
    const reply = body.length > 0 && (await answer(JSON.parse(body.toString())));
    if (reply) response.writeHead(reply.status ?? 200, reply.headers).end(JSON.stringify(reply));
    else response.destroy();
  });
  server.on('connection', (socket) =>
    sockets.add(socket.on('close', () => sockets.delete(socket))),
  );
  new WebSocketServer({ server }).on('connection', (socket) => {
    socket.on('message', async (data) => {
      const reply = await answer(JSON.parse(data.toString()));
      if (reply) socket.send(JSON.stringify(reply));
      else socket.terminate();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    target,
    fault: undefined,
    requests: [],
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
