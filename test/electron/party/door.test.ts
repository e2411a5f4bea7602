import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { id } from 'ethers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { HostClient } from '#electron/game/player/host-client';
import { Links } from '#electron/link/links';
import { hostParty } from '#electron/party/host/hosting';
import { Invitations } from '#electron/party/invitations';
import { RoomClient } from '#electron/party/room-client';
import { silentLog } from '#electron/support/log';
import { RequestSocket } from '#electron/support/request-socket';
import { ONE_PKT } from '#shared/amount';
import { MAX_GUESTS, isPlayChainId } from '#shared/party/rules';
import { startDht } from '#test/support/dht';
import { party as someone } from '#test/support/games';

const dataFolder = mkdtempSync(join(tmpdir(), 'hongbao-party-'));
let dht, links, hosting, locate;

beforeAll(async () => {
  dht = await startDht();
  links = new Links({ bootstrap: [dht.bootstrap], assertAllowed() {}, log: silentLog });
  const invitations = new Invitations(dataFolder, links);
  const patron = { account: someone('host') };
  const tools = { dataFolder, links, invitations, patron, log: silentLog };
  hosting = await hostParty(tools, { chain: undefined, stake: ONE_PKT, greeting: 'Hello' });
  locate = (service) => invitations.locate(hosting.id, service);
});
afterAll(async () => {
  await hosting.stop();
  await links.stop();
  await dht.stop();
  rmSync(dataFolder, { recursive: true, force: true });
});

function guest(name) {
  const client = new RoomClient(() => locate('room'));
  onTestFinished(() => client.close());
  const { address } = someone(name);
  const own = { address, name, pass: id(name), guard: someone(`${name}’s guard`).address };
  return { address, client, attend: (change = {}) => client.attend({ ...own, ...change }) };
}

async function socketTo(service) {
  const socket = await RequestSocket.open(await locate(service), 2 ** 22);
  onTestFinished(() => socket.close());
  return (method, ...params) => socket.request({ method, params }, 60_000);
}

it('serves nothing on a path that does not come from the link’s secret', async () => {
  const { origin } = new URL(await locate('room'));
  for (const path of ['/', '/room', `/${'0'.repeat(32)}/node`, '/constructor'])
    await expect(RequestSocket.open(origin + path, 1)).rejects.toThrow('socket hang up');
  expect((await fetch(`${origin.replace('ws', 'http')}/health`)).status).toBe(404);
});

describe('the party’s chain', () => {
  it('has an id of its own, and passes reads but none of anvil’s methods', async () => {
    const ask = await socketTo('node');
    expect(isPlayChainId(BigInt((await ask('eth_chainId')).result))).toBe(true);
    const { address } = someone('greedy');
    const forbidden = [
      'anvil_setBalance',
      'hardhat_setBalance',
      'evm_mine',
      'eth_sendTransaction',
      'eth_sendUnsignedTransaction',
      'debug_traceCall',
    ];
    for (const method of forbidden)
      expect(await ask(method, address, '0x1')).toMatchObject({ error: { code: -32_601 } });
    expect((await ask('eth_getBalance', address, 'latest')).result).toBe('0x0');
  });

  it('refuses an answer that is too large', async () => {
    // Creation code that returns 300,000 zeros, run as a contract by a state override.
    const { address } = someone('verbose');
    const overrides = { [address]: { code: '0x620493e05ff3' } };
    const reply = await (await socketTo('node'))('eth_call', { to: address }, 'latest', overrides);
    expect(reply.error.message).toContain('too large');
  });
});

it.for(['room', 'node'])(
  'hangs up on an oversized message and on a flood, at the %s',
  async (service) => {
    async function closeCodeAfter(...messages) {
      const socket = new WebSocket(await locate(service));
      await once(socket, 'open');
      for (const message of messages) socket.send(message);
      return (await once(socket, 'close'))[0];
    }
    expect(await closeCodeAfter('x'.repeat(8193))).toBe(1009);
    expect(await closeCodeAfter(...Array(3000).fill('{"id":1}'))).toBe(1008);
  },
);

describe('the room', () => {
  it('shows nobody to someone at the door, and gives one gift however often they come back', async () => {
    const mei = guest('Mei');
    expect(await mei.attend()).toMatchObject({ standing: 'at-door', people: [] });
    await Promise.all([1, 2].map(() => hosting.party.welcomes.admit([mei.address])));
    await mei.client.leave();
    expect(await mei.attend()).toMatchObject({ standing: 'in', seats: [mei.address] });
    await hosting.party.welcomes.admitUnasked(mei.address);
    const ask = await socketTo('node');
    const { result } = await ask('eth_getBalance', someone('Mei’s guard').address, 'latest');
    expect(BigInt(result)).toBe(10n ** 18n);
    await mei.client.leave();
  });

  it('lets nobody speak for another guest, or for the house', async () => {
    const [lin, imposter] = [guest('Lin'), guest('Imposter')];
    const { about } = await lin.attend();
    for (const address of [lin.address, about.provider, hosting.party.room.bots[0]])
      await expect(imposter.attend({ address })).rejects.toThrow('already has that address');
    await expect(lin.attend({ address: imposter.address })).rejects.toThrow('speaks for one guest');
  });

  it('keeps out someone who was turned away, until they knock again', async () => {
    const pest = guest('Pest');
    await pest.attend();
    hosting.party.turnAway(pest.address);
    await pest.client.leave();
    expect(await pest.attend({ wish: 'ready' })).toMatchObject({
      standing: 'turned-away',
      people: [],
    });
    pest.client.close();
    await expect.poll(() => hosting.party.room.isConnected(pest.address)).toBe(false);
    expect((await guest('Pest').attend()).standing).toBe('at-door');
  });

  it('frees a friend’s address once whoever took it is turned away', async () => {
    const [friend, imposter] = [guest('Friend'), guest('Imposter')];
    await imposter.attend({ address: friend.address });
    const welcome = hosting.party.welcomes.admit([friend.address]);
    hosting.party.turnAway(friend.address);
    expect((await friend.attend()).standing).toBe('at-door');
    await welcome;
    expect((await friend.attend()).standing).toBe('at-door');
  });

  it('refuses a long name, and a guest too many', async () => {
    await expect(guest('x'.repeat(25)).attend()).rejects.toThrow('at most 24 characters');
    await expect.poll(() => hosting.party.room.atDoor).toEqual([]);
    for (let count = 0; count <= MAX_GUESTS; count++) await guest(`Guest ${count}`).attend();
    await expect(guest('One more').attend()).rejects.toThrow(`room for ${MAX_GUESTS} guests`);
  });

  it('opens a table only once five are ready, and keeps it for them', async () => {
    const { party } = hosting;
    await expect.poll(() => party.room.atDoor).toEqual([]);
    const ana = guest('Ana');
    await ana.attend();
    await party.welcomes.admit([ana.address]);
    party.setBots(4);
    expect((await ana.attend()).seats).toHaveLength(5);
    expect(party.tables.host.lobby.tableCount).toBe(0);

    await ana.attend({ wish: 'ready' });
    await expect.poll(async () => (await ana.attend()).round).toBeDefined();
    const tables = new HostClient(() => locate('tables'));
    onTestFinished(() => tables.close());
    const { session } = party.room.room.round;
    await expect(tables.reserve(session, someone('Lin').address, true)).rejects.toThrow(
      'not your turn',
    );
    await tables.reserve(session, ana.address, false);
  });
});
