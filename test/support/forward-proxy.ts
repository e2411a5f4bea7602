import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { connect, createServer as createTcpServer } from 'node:net';

/** No such name can exist, so whatever reaches it went through the proxy. */
export const HIDDEN_HOST = 'node.invalid';

const splice = (client, port) => {
  const server = connect(port, '127.0.0.1');
  for (const socket of [client, server])
    socket
      .on('error', () => {})
      .on('close', () => [client, server].forEach((each) => each.destroy()));
  client.pipe(server).pipe(client);
};

async function listening(server, scheme, seen) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${server.address().port}`;
  const stop = () => (sockets.forEach((socket) => socket.destroy()), void server.close());
  return { address, url: `${scheme}://${address}`, seen, stop };
}

/** An HTTP proxy that takes every host for this computer. `seen` lists the hosts asked for. */
export function startForwardProxy() {
  const seen = [];
  const server = createServer((asked, response) => {
    const { hostname, port, pathname: path } = new URL(asked.url);
    seen.push(hostname);
    const { method, headers } = asked;
    const onward = request({ host: '127.0.0.1', port, path, method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    asked.pipe(onward.on('error', () => response.destroy()));
  });
  server.on('connect', ({ url }, client) => {
    const [hostname, port] = url.split(':');
    seen.push(hostname);
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    splice(client, Number(port));
  });
  return listening(server, 'http', seen);
}

/** The same over SOCKS 5, for clients that leave the name for it to look up. */
export function startSocksProxy() {
  const seen = [];
  const server = createTcpServer(async (client) => {
    await once(client, 'data');
    client.write(Buffer.from([5, 0]));
    const [asked] = await once(client, 'data');
    seen.push(asked.subarray(5, -2).toString());
    client.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
    splice(client, asked.readUInt16BE(asked.length - 2));
  });
  return listening(server, 'socks5', seen);
}

/** Blanks whatever proxy settings the machine that runs the tests may have. */
export const NO_PROXIES = Object.fromEntries(
  ['http_proxy', 'https_proxy', 'all_proxy', 'no_proxy'].flatMap((name) => [
    [name, ''],
    [name.toUpperCase(), ''],
  ]),
);
