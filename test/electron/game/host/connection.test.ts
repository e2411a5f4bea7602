import { once } from 'node:events';
import { ZeroHash } from 'ethers';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { Connection } from '#electron/game/host/connection';
import { DEFAULT_LIMITS } from '#electron/game/host/limits';
import { ConnectionsByNetwork, networkOf, originOf } from '#electron/game/host/origin';
import { Peer } from '#electron/game/host/peer';
import { Reservations } from '#electron/game/host/reservations';
import { party } from '#test/support/games';

async function connect(lobby = {}, clientOptions = {}) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`, clientOptions);
  const [[socket]] = await Promise.all([once(server, 'connection'), once(client, 'open')]);
  onTestFinished(() => (socket.terminate(), server.close()));
  const reservations = new Reservations(() => {});
  const peer = new Peer(socket, DEFAULT_LIMITS, () => {});
  new Connection(peer, '', {}, { reservations, ...lobby }, DEFAULT_LIMITS);
  return { client, socket, peer };
}

it('drops a peer that leaves a ping unanswered, and no other', async () => {
  const [silent, awake] = [await connect({}, { autoPong: false }), await connect()];
  for (const { peer } of [silent, awake]) peer.ping();
  await once(awake.socket, 'pong');
  for (const { peer } of [silent, awake]) peer.ping();
  expect([silent, awake].map(({ socket }) => socket.readyState === socket.OPEN)).toEqual([
    false,
    true,
  ]);
});

it('stops reading from a peer with eight requests in progress', async () => {
  const answers = [];
  const { client, socket } = await connect({
    transcript: () => new Promise((answer) => answers.push(answer)),
  });
  for (let id = 0; id < 8; id++)
    client.send(JSON.stringify({ id, method: 'transcript', session: ZeroHash }));
  await expect.poll(() => answers.length).toBe(8);
  expect(socket.isPaused).toBe(true);
  answers[0]('0x');
  await once(client, 'message');
  expect(socket.isPaused).toBe(false);
});

it('lets a reservation lapse after three minutes', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const [reservations, { address }] = [new Reservations(() => {}), party('player')];
  reservations.hold(ZeroHash, address, { origin: '' });
  vi.advanceTimersByTime(179_999);
  expect(reservations.has(ZeroHash, address)).toBe(true);
  vi.advanceTimersByTime(1);
  expect(reservations.has(ZeroHash, address)).toBe(false);
});

it('limits the connections of each network but this computer', () => {
  const connections = new ConnectionsByNetwork(1);
  const addresses = ['2001:db8::1', '2001:db8::2', '192.0.2.1', '127.0.0.1', '127.0.0.1'];
  expect(addresses.map((each) => connections.open(each))).toEqual([true, false, true, true, true]);
  connections.close('192.0.2.1');
  expect(connections.open('192.0.2.1')).toBe(true);
});

it('takes an IPv6 line for one network, and believes only a proxy on this computer', () => {
  const addresses = [
    '2001:db8::1',
    '2001:db8:0:0:5:6:7:8',
    '2001:db8::1:0:0:0:1',
    '::ffff:192.0.2.1',
  ];
  expect(addresses.map(networkOf)).toEqual([
    '2001:db8:0:0',
    '2001:db8:0:0',
    '2001:db8:0:1',
    '::ffff:192.0.2.1',
  ]);

  const headersDistinct = { 'x-forwarded-for': ['192.0.2.1, 192.0.2.2'] };
  const via = (remoteAddress) => originOf({ socket: { remoteAddress }, headersDistinct });
  expect([via('127.0.0.1'), via('192.0.2.9')]).toEqual(['192.0.2.2', '192.0.2.9']);
});
