import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { id, toBeHex } from 'ethers';
import { describe } from 'vitest';
import { storedBonds } from '#electron/game/host/hosting-folders';
import { Table } from '#electron/game/host/table';
import { MAX_MESSAGES, encodeTranscript } from '#shared/game/transcript';
import { honestGame, party, signAs } from '#test/support/games';
import { openTableStore } from '#electron/game/host/context';
import { callsSent, funded, gameIn, hostHere, looksAgain } from '#test/support/world/by-hand';
import { test } from '#test/support/world/fixture';
import { STAKE, until } from '#test/support/world/world';
import { temporaryFolder } from '#test/support/folders';

const recordOf = ({ domain, offer, providerSecret }, startAttempted = false) => ({
  ...{ secret: providerSecret, fromBlock: 0, seated: [], startAttempted },
  transcript: encodeTranscript(domain, [offer]),
});

describe.concurrent('a table', () => {
  test('is not started until the attempt is on disk', async ({ world, expect }) => {
    const node = await world.proxy();
    const host = await hostHere(world, { rpc: node.url });
    const [players, session] = [await funded(world, 5), await host.firstTable()];
    const live = join(world.folder, 'host/live');
    node.fault = ({ method, params }) => {
      if (method !== 'eth_estimateGas' || params.length > 1) return;
      node.fault = undefined;
      renameSync(live, `${live} away`);
      writeFileSync(live, 'in the way');
    };
    await host.seat(players, session);
    await until(() => host.lobby.problems.length > 0 || callsSent(node).length > 0);
    expect(callsSent(node)).toEqual([]);

    rmSync(live);
    renameSync(`${live} away`, live);
    await until(() => world.onChain(session));
  });

  test('whose start is undone after Ready keeps its seats, and lapses', async ({
    world,
    expect,
  }) => {
    const node = await world.proxy();
    const host = await hostHere(world, { rpc: node.url });
    const players = await funded(world, 5);
    const beforeStart = await world.node.rpc('evm_snapshot');
    const session = await host.begin(players);
    await host.stop();
    await world.node.rpc('evm_revert', beforeStart);
    await world.allow(players[0], 0n);

    const again = await hostHere(world, { rpc: node.url, outbox: world.outbox('new') });
    await looksAgain(node);
    expect(again.events).toEqual([]);
    await world.passTime(700);
    expect(await again.logs('table-finished')).toMatchObject({ ending: 'cancelled' });
    expect((await again.read(session)).messages.at(-1).type).toBe('Ready');
  });

  test('that is nearly out of time is offered only where someone waits', async ({
    world,
    expect,
  }) => {
    const host = await hostHere(world);
    const [player] = await funded(world, 1);
    const waitedAt = await host.firstTable();
    await host.seat([player], waitedAt);
    const empty = gameIn((await host.reserve(player, waitedAt, true)).result).opening.session;
    const listed = async () =>
      (await host.ask({ method: 'lobby' })).result.tables.map(
        (each) => gameIn(each).opening.session,
      );
    expect(await listed()).toEqual([waitedAt, empty]);
    await world.passTime(430);
    await expect.poll(listed).toEqual([waitedAt]);
  });

  test('of a kind that is no longer offered is not opened again', async ({ world, expect }) => {
    const before = await hostHere(world, { feeBps: 0 });
    const session = await before.firstTable();
    await before.stop();
    const { reserve } = await hostHere(world, { feeBps: 100 });
    const { error } = await reserve(party('player'), session, true);
    expect(error?.message).toBe('This host no longer offers such a table.');
  });

  test('is not opened by a host that is stopping', async ({ world, expect }) => {
    const { lobby, ask } = await hostHere(world);
    await lobby.stop();
    expect((await ask({ method: 'lobby' })).result.tables).toEqual([]);
  });

  test('that cannot be read keeps no other from being resumed', async ({ world, expect }) => {
    mkdirSync(join(world.folder, 'host/live'), { recursive: true });
    writeFileSync(join(world.folder, 'host/live/0x00.json'), '{');
    const game = honestGame({ domain: world.domain, provider: world.host });
    await openTableStore(join(world.folder, 'host')).write(game.session, 'live', recordOf(game));
    const host = await hostHere(world, { feeBps: game.terms.feeBps });
    expect(host.events).toMatchObject([{ event: 'table-unreadable', session: '0x00' }]);
    expect(await host.firstTable()).toBe(game.session);
  });
});

test('a table takes no more Stakes than leave room for its game in the transcript', async ({
  expect,
}) => {
  const game = honestGame();
  const { domain, session, provider } = game;
  const table = new Table(
    {
      chain: { call: async () => toBeHex(STAKE, 32) },
      deployment: { token: party('token').address, escrow: domain.escrow },
      store: { write: async () => {} },
    },
    recordOf(game),
  );
  for (let count = 0; count < MAX_MESSAGES && table.isSeating; count++) {
    const who = party(`quitter ${count}`);
    const fields = { session, provider: provider.address, amount: STAKE, commitment: id('x') };
    await table.stake(signAs(who, domain, 'Stake', fields), undefined, () => 0n);
    await table.unseat([who.address]);
  }
  const afterStakes = [game.ready, ...game.reveals, game.closing];
  expect(table.referee.messages.length + afterStakes.length).toBe(MAX_MESSAGES);
});

test('a stored table counts as a bond from its start until long after its deadlines', async ({
  expect,
}) => {
  const folder = temporaryFolder();
  const daysAgo = (days) => BigInt(Math.floor(Date.now() / 1000) - days * 86_400);
  for (const [days, isStarted] of [
    [0, false],
    [29, true],
    [31, true],
  ]) {
    const game = honestGame({ startBy: daysAgo(days) });
    await openTableStore(folder).write(game.session, 'live', recordOf(game, isStarted));
  }
  expect(await storedBonds(folder)).toEqual([{ amount: 5n * STAKE }]);
});
