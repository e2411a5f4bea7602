import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createInterface } from 'node:readline';
import { WebSocketServer } from 'ws';
import { anvilBinary } from '#electron/chain/practice/anvil-binary';

async function post(url, request) {
  const headers = { 'content-type': 'application/json' };
  return (await fetch(url, { method: 'POST', headers, body: JSON.stringify(request) })).json();
}

/** An anvil on a free loopback port that charges real fees. Its `accounts` are funded and unlocked. */
export async function startNode(chainId = 1337) {
  const flags = ['--host=127.0.0.1', '--port=0', '--accounts=2', `--chain-id=${chainId}`];
  const anvil = spawn(anvilBinary(), flags, { stdio: ['ignore', 'pipe', 'inherit'] });
  let url;
  for await (const line of createInterface({ input: anvil.stdout })) {
    url = /^Listening on (127\.0\.0\.1:\d+)/.exec(line)?.[1].replace(/^/, 'http://');
    if (url) break;
  }
  anvil.stdout.resume();
  const rpc = async (method, ...params) => {
    const { result, error } = await post(url, { jsonrpc: '2.0', id: 1, method, params });
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  };
  const stop = async () => {
    anvil.kill();
    await once(anvil, 'exit');
  };
  return { url, rpc, stop };
}

/**
 * Stands before a node, over HTTP and WebSocket on one port. Set `fault` to a function of a request
 * that gives a reply's fields (with `status` for HTTP), 'cut' to hang up, or nothing to pass it on.
 */
export async function startProxy(target) {
  const sockets = new Set();
  const answer = async (request) => {
    proxy.methods.push(request.method);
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
    methods: [],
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
