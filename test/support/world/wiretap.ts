import { once } from 'node:events';
import { WebSocket, WebSocketServer } from 'ws';
import { decodeMessage } from '#shared/game/transcript';

/** "Stake" or "Reveal" for a submitted message, otherwise the request's method. */
export const kindOf = (request) =>
  request.method === 'submit' ? decodeMessage(request.message).type : request.method;

/**
 * Sits between players and a host. `onRequest` and `onReply` get each message and a function that
 * passes it on, which they may call late, twice or never. A second function answers the player instead.
 * `target` can be changed at any time.
 */
export async function startWiretap(target) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const tap = {
    url: `ws://127.0.0.1:${server.address().port}/`,
    target,
    requests: [],
    onRequest: (_request, pass) => pass(),
    onReply: (_reply, pass) => pass(),
    cut: () => server.clients.forEach((client) => client.terminate()),
    stop() {
      tap.cut();
      server.close();
    },
  };
  server.on('connection', (player) => {
    const host = new WebSocket(tap.target);
    const isOpen = once(host, 'open').then(
      () => true,
      () => false,
    );
    for (const socket of [player, host]) {
      socket
        .on('error', () => {})
        .on('close', () => [player, host].forEach((each) => each.close()));
    }
    player.on('message', (data) => {
      const request = JSON.parse(String(data));
      tap.requests.push(request);
      const answer = (reply) => player.send(JSON.stringify(reply));
      tap.onRequest(request, async () => (await isOpen) && host.send(String(data)), answer);
    });
    host.on('message', (data) =>
      tap.onReply(
        JSON.parse(String(data)),
        () => player.send(String(data)),
        (other) => player.send(JSON.stringify(other)),
      ),
    );
  });
  return tap;
}
