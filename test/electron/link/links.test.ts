import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect as connectHttp2 } from 'node:http2';
import { connect, createServer, type Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import HyperDHT from 'hyperdht';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { forkNode } from '#electron/link/fork';
import { Links } from '#electron/link/links';
import { LINK_LIMITS, TROUBLES } from '#electron/link/messages';
import { bytesOf, guestKeyPair } from '#electron/link/process/dht';
import { asDuplex } from '#electron/link/process/streams';
import { builtFile } from '#electron/support/built-files';
import { startDht } from '#test/support/dht';

let dht: Awaited<ReturnType<typeof startDht>>;
beforeAll(async () => {
  dht = await startDht();
});
afterAll(() => dht.stop());

const hex = (bytes: number) => `0x${randomBytes(bytes).toString('hex')}`;
const unreachable = (message: string) => ({ code: 'network-unreachable', message });

const childrenOf = (pid: number) =>
  readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);

function isRunning(pid: number) {
  try {
    return !/^State:\s+Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
  } catch {
    return false;
  }
}

/** `pids` are the processes that it has started. */
function openLinks(options = {}) {
  const pids: number[] = [];
  const logged: unknown[] = [];
  const links = new Links({
    bootstrap: [dht.bootstrap],
    assertAllowed: () => {},
    log: (...entry) => logged.push(entry),
    fork: (...args) => {
      const before = childrenOf(process.pid);
      const child = forkNode(...args);
      pids.push(...childrenOf(process.pid).filter((pid) => !before.includes(pid)));
      return child;
    },
    ...options,
  });
  onTestFinished(() => links.stop());
  return Object.assign(links, { pids, logged });
}

async function listen(onSocket = (socket: Socket) => void socket.pipe(socket)) {
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
    onSocket(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { port: server.address().port, sockets };
}

async function startParty(onSocket = undefined) {
  const host = openLinks();
  const party = { seed: hex(32), secret: hex(16) };
  const server = await listen(onSocket);
  const { key, stop } = await host.serve(party, server.port);
  return { host, party, server, stop, invite: { key, secret: party.secret } };
}

const open = (port: number) => connect(port, '127.0.0.1').on('error', () => {});
const closed = (socket: Socket) => new Promise((done) => socket.resume().on('close', done));

/** A connection that has been seen to work. */
async function talk(port: number) {
  const socket = open(port);
  socket.write('hello');
  const [echo] = await Promise.race([once(socket, 'data'), closed(socket).then(() => ['closed'])]);
  expect(String(echo)).toBe('hello');
  return socket;
}

/** A guest that does not use our process. */
function bareGuest({ key, secret }) {
  const node = new HyperDHT({ bootstrap: [dht.bootstrap], host: '127.0.0.1', ephemeral: true });
  onTestFinished(() => node.destroy());
  const keyPair = guestKeyPair(bytesOf(key), secret);
  const dial = async (options = {}) => {
    const peer = node.connect(bytesOf(key), { keyPair, ...options }).on('error', () => {});
    await once(peer, 'connect');
    return peer;
  };
  return { dial, session: async () => sessionOn(asDuplex(await dial())) };
}

const sessionOn = (peer) =>
  connectHttp2('http://party', { createConnection: () => peer }).on('error', () => {});

describe('a link', () => {
  test('carries the connections of several guests at once, and of the host itself', async () => {
    const { host, invite } = await startParty();
    const ports = await Promise.all([openLinks(), openLinks(), host].map((at) => at.reach(invite)));

    const echoed = [...ports, ...ports].map(async (port) => {
      const sent = randomBytes(500_000);
      const socket = open(port);
      socket.write(sent);
      let received = Buffer.alloc(0);
      for await (const data of socket) {
        received = Buffer.concat([received, data]);
        if (received.length >= sent.length) break;
      }
      return received.equals(sent);
    });
    expect(await Promise.all(echoed)).toEqual(Array(6).fill(true));
    expect(await host.reach(invite)).toBe(ports[2]);
  });

  test('delivers the last words before a close, and passes a close on both ways', async () => {
    const farewell = randomBytes(300_000);
    const { invite, server } = await startParty((socket) =>
      socket.on('data', (data) =>
        `${data}` === 'bye' ? socket.end(farewell) : socket.write(data),
      ),
    );
    const port = await openLinks().reach(invite);
    const leaving = open(port);
    leaving.write('bye');
    expect((await buffer(leaving)).equals(farewell)).toBe(true);

    (await talk(port)).resetAndDestroy();
    await expect.poll(() => server.sockets.size).toBe(0);
  });

  test('admits only holders of the secret, and a wrong link does not disturb a right one', async () => {
    const { invite, server } = await startParty();
    const guest = openLinks();
    await talk(await guest.reach(invite));
    await Promise.all(
      [{ secret: hex(16) }, { key: `0x${HyperDHT.keyPair().publicKey.toString('hex')}` }].map(
        (wrong) =>
          expect(guest.reach({ ...invite, ...wrong })).rejects.toMatchObject(
            unreachable(TROUBLES['no-host']),
          ),
      ),
    );
    expect(server.sockets.size).toBe(1);
    expect(JSON.stringify(guest.logged)).not.toMatch(/[0-9a-f]{32}/);
  });

  test('turns away a guest who names a relay for the host to dial', async () => {
    const guest = bareGuest((await startParty()).invite);
    await guest.dial();
    await expect(guest.dial({ relayThrough: HyperDHT.keyPair().publicKey })).rejects.toMatchObject({
      code: 'PEER_CONNECTION_FAILED',
    });
  });

  test('hangs up on a peer that never asks anything, and on one that falls silent', async () => {
    const guest = bareGuest((await startParty()).invite);
    const [idle, silent] = [await guest.dial(), await guest.dial()];
    const streams = [idle, silent].map(asDuplex);
    const hail = sessionOn(streams[1]).request({ ':method': 'HEAD' });
    expect((await once(hail, 'response'))[0][':status']).toBe(200);
    silent.setKeepAlive(0);
    await Promise.all(streams.map(closed));
  });

  test('leads only to the party, whatever address a guest asks for', async () => {
    const { invite } = await startParty();
    const other = await listen((socket) => socket.end('private'));
    const session = await bareGuest(invite).session();
    const stream = session.request({
      ':method': 'CONNECT',
      ':authority': `127.0.0.1:${other.port}`,
    });
    stream.on('error', () => {}).write('hello');
    expect(String(await once(stream, 'data'))).toBe('hello');
  });

  test('limits the connections of one guest, and the number of guests', async () => {
    const { invite, server } = await startParty();
    const guest = openLinks();
    const port = await guest.reach(invite);
    for (let count = 0; count < LINK_LIMITS.connectionsPerGuest; count++) await talk(port);
    await closed(open(port));
    expect(server.sockets.size).toBe(LINK_LIMITS.connectionsPerGuest);

    const crowd = bareGuest(invite);
    for (let count = 1; count < LINK_LIMITS.guests; count++) {
      const hail = (await crowd.session()).request({ ':method': 'HEAD' });
      expect(await once(hail, 'response')).toContainEqual(
        expect.objectContaining({ ':status': 200 }),
      );
    }
    const late = openLinks();
    await expect(late.reach(invite)).rejects.toMatchObject(unreachable(TROUBLES.full));
    await guest.forget(invite.key);
    await expect.poll(() => late.reach(invite)).toBeTypeOf('number');
  });

  test('says so when no DHT node answers', async () => {
    const silent = createSocket('udp4');
    await once(silent.bind(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void silent.close());
    const links = openLinks({ bootstrap: [`127.0.0.1:${silent.address().port}`] });
    const key = `0x${HyperDHT.keyPair().publicKey.toString('hex')}`;
    const attempts = [
      links.serve({ seed: hex(32), secret: hex(16) }, 1),
      links.reach({ key, secret: hex(16) }),
    ];
    await Promise.all(
      attempts.map((each) => expect(each).rejects.toMatchObject(unreachable(TROUBLES['no-dht']))),
    );
  });
});

describe('after a break', () => {
  test('a host that stops is gone, and with the same seed is reached by the same link', async () => {
    const { party, invite, stop } = await startParty();
    const guest = openLinks();
    const dropped = closed(await talk(await guest.reach(invite)));
    await stop();
    await dropped;
    await expect(guest.reach(invite)).rejects.toMatchObject(unreachable(TROUBLES['no-host']));

    expect((await openLinks().serve(party, (await listen()).port)).key).toBe(invite.key);
    await talk(await guest.reach(invite));
  });

  test('a crashed process is started again, and the silence it left is noticed', async () => {
    const { host, invite } = await startParty();
    const [idle, asking] = [openLinks(), openLinks()];
    const dropped = closed(await talk(await idle.reach(invite)));
    await asking.reach(invite);
    process.kill(host.pids[0], 'SIGKILL');
    await expect.poll(() => host.pids.length).toBe(2);

    await talk(await vi.waitFor(() => asking.reach(invite), 60_000));
    await dropped;

    process.kill(idle.pids[0], 'SIGKILL');
    await talk(await vi.waitFor(() => idle.reach(invite), 60_000));
  });
});

describe('the process', () => {
  test('runs only while it is needed, and is told no secret where others can read it', async () => {
    expect(openLinks().pids).toEqual([]);
    vi.stubEnv('A_PASSWORD', 'hunter2');
    const { host, invite, stop } = await startParty();
    const [pid] = host.pids;
    const read = (file: string) => readFileSync(`/proc/${pid}/${file}`, 'utf8');
    expect(read('cmdline')).toBe(`${process.execPath}\0${builtFile('main/link.cjs')}\0`);
    expect(read('environ')).not.toContain('hunter2');

    const port = await host.reach(invite);
    const dropped = closed(await talk(port));
    await host.forget(invite.key);
    await dropped;
    await expect(once(open(port), 'connect')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
    expect(isRunning(pid)).toBe(true);
    await stop();
    expect(isRunning(pid)).toBe(false);

    await host.stop();
    await expect(host.reach(invite)).rejects.toMatchObject({ code: 'cancelled' });
    expect(host.pids).toEqual([pid]);
  });

  test('gives up on a host that is forgotten meanwhile', async () => {
    const links = openLinks();
    const key = `0x${HyperDHT.keyPair().publicKey.toString('hex')}`;
    const reaching = links.reach({ key, secret: hex(16) }).catch((error) => error);
    await links.forget(key);
    expect(await reaching).toMatchObject({ code: 'cancelled' });
    expect(isRunning(links.pids[0])).toBe(false);
  });

  test('ends when its parent is killed', async () => {
    const script = `
      const child = require('node:child_process').fork(process.argv[1], { execArgv: [] });
      child.send({ id: 1, request: { do: 'join', bootstrap: [process.argv[2]] } });
      child.on('message', () => console.log(child.pid));`;
    const parent = spawn(process.execPath, [
      '-e',
      script,
      builtFile('main/link.cjs'),
      dht.bootstrap,
    ]);
    const pid = Number(String(await once(parent.stdout, 'data')));
    expect(isRunning(pid)).toBe(true);
    onTestFinished(() => void (isRunning(pid) && process.kill(pid, 'SIGKILL')));
    parent.kill('SIGKILL');
    await expect.poll(() => isRunning(pid)).toBe(false);
  });

  test('is the only part of the build that loads hyperdht', () => {
    const files = execFileSync('grep', ['-rlE', `\\(.hyperdht.\\)`, builtFile('main')]);
    expect(String(files).trim()).toBe(builtFile('main/link.cjs'));
  });
});
