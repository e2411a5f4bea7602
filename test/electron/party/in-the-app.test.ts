import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe } from 'vitest';
import { Token } from '#electron/chain/contracts/token';
import { authenticate } from '#electron/chain/contracts/deployment';
import { takeBack } from '#electron/party/host/leftovers';
import { startDesktopServices } from '#electron/services/desktop';
import { untilAborted } from '#electron/support/abort';
import { silentLog } from '#electron/support/log';
import { parsePartyInvite } from '#shared/party/invite';
import { startDht } from '#test/support/dht';
import { party } from '#test/support/games';
import { test } from '#test/support/world/fixture';
import { HOUR, STAKE, until } from '#test/support/world/world';

let dht;
beforeAll(async () => void (dht = await startDht()));
afterAll(() => dht.stop());

/** The app's services. Its user approves everything, but leaves a prompt open if it matches `ignores`. */
async function app(world, user, ignores = /^$/) {
  const open = ({ subject, signal = new AbortController().signal }) => ({
    signal,
    decide: () =>
      ignores.test(subject.title)
        ? untilAborted(new Promise(() => {}), signal)
        : Promise.resolve(true),
    askPassword: async () => ({ password: 'secret' }),
    instruct() {},
    close() {},
  });
  const services = await startDesktopServices({
    dataFolder: user.dataFolder,
    bootstrap: [dht.bootstrap],
    lightKdf: true,
    onFallbackRuntime: false,
    approver: { open },
    log: silentLog,
  });
  let stopping;
  const stop = () => (stopping ??= services.stop());
  world.defer(stop);
  const { parties } = services;
  const sees = (condition) =>
    until(async () => ((view) => view && condition(view) && view)(await parties.view()));
  return {
    ...services,
    stop,
    sees,
    arrival: { name: 'Someone', account: { address: user.address } },
  };
}

async function hostWithBots({ parties, arrival, sees }, bots, chain = undefined) {
  await parties.host({ chain, stake: STAKE, greeting: 'Hello' }, arrival);
  parties.hosted.setBots(bots);
  parties.visit.setWish('ready');
  return sees(({ stage }) => stage !== 'connecting' && stage !== 'at-door');
}

describe.concurrent('a party in the app', () => {
  test('cannot be ended in mid-game, and goes on after a restart', async ({ world, expect }) => {
    const user = world.desk(party('user'));
    const before = await app(world, user, /Reveal/);
    const { invite } = await hostWithBots(before, 4);
    await until(async () => (await before.hosting.exposure()).running.games === 1);
    await expect(before.parties.leave()).rejects.toThrow('A game is under way');
    await before.stop();

    const after = await app(world, user);
    await after.games.player.resume();
    const view = await after.sees(({ lastDraw }) => lastDraw);
    expect(view).toMatchObject({ invite, isHosting: true, stage: 'gathering', wish: 'undecided' });
    expect(view.lastDraw.players.map(({ games }) => games)).toEqual([1, 1, 1, 1, 1]);
    await after.parties.leave();
    expect(await after.parties.view()).toBeNull();
  });

  test('that ends before its table fills withdraws one guest’s prompt, and gives up the other’s game', async ({
    world,
    expect,
  }) => {
    const host = await app(world, world.desk(party('user')));
    const slow = await app(world, world.desk(party('slow')), /budget/);
    const { invite } = await hostWithBots(host, 0);
    await slow.parties.join(parsePartyInvite(invite), slow.arrival);
    slow.parties.visit.setWish('ready');
    const { atDoor } = await host.sees((view) => view.atDoor.length > 0);
    await host.parties.hosted.welcomes.admit([atDoor[0].address]);
    host.parties.hosted.setBots(3);
    const { gameId } = await host.sees(
      ({ seats }) => seats.filter(({ hasStaked }) => hasStaked).length === 4,
    );

    await host.parties.leave();
    expect(await slow.sees(({ stage }) => stage === 'ended')).toMatchObject({ refusal: undefined });
    await expect.poll(async () => (await host.games.player.view(gameId)).outcome).toBe('abandoned');
    expect(await slow.games.store.ids()).toEqual([]);
  });

  test('that is lost, as with a restore, still has its bond seen to', async ({ world, expect }) => {
    const user = world.desk(await world.fund(party('user')));
    const before = await app(world, user, /Reveal|on-chain/);
    const { networks } = before.chains;
    const network = await networks.probe(world.node.url);
    await networks.save(network);
    await hostWithBots(before, 4, networks.chain(network));
    const { escrow, provider } = before.parties.hosted.room.about;
    await until(async () => (await before.hosting.exposure()).running.backBy);
    await before.stop();
    for (const lost of ['party/hosted.json', 'party/invitations.json', 'games'])
      rmSync(join(user.dataFolder, lost), { recursive: true });

    const after = await app(world, user);
    const tools = {
      dataFolder: user.dataFolder,
      chain: after.chains.networks.chain(network),
      outbox: after.chains.outbox,
    };
    await until(async () => (await after.hosting.exposure()).running);
    await expect(takeBack(tools, user.address)).rejects.toThrow('still going on');
    await world.passTime(HOUR + 1);
    await until(async () => (await after.hosting.exposure()).running?.games !== 1);
    const pkt = new Token(world.node, (await authenticate(world.node, escrow)).token);
    expect(await pkt.balanceOf(provider)).toBe(10n ** 27n - 5n * 20n * STAKE);
  });
});
