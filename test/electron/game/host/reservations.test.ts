import { describe } from 'vitest';
import { party } from '#test/support/games';
import { funded, gameIn, hostHere, visit } from '#test/support/world/by-hand';
import { test } from '#test/support/world/fixture';
import { until } from '#test/support/world/world';

const sessionIn = ({ result }) => gameIn(result).opening.session;

/** Before each friend reserves and stakes, a stranger reserves four seats where they are bound. */
async function tablesOfFriends(world, friends, named, from = undefined) {
  const host = await hostHere(world);
  const listed = await host.firstTable();
  const sessions = [];
  for (const [at, friend] of friends.entries()) {
    const stranger = await visit(world, host.url, from);
    for (const who of named(at)) await stranger.reserve(who, listed, true);
    const session = sessionIn(await host.reserve(friend, listed, true));
    await host.seat([friend], session);
    sessions.push(session);
  }
  return [...new Set(sessions)].map((each) => sessions.filter((one) => one === each).length);
}

/** A table with four seats reserved by the host's first visitor, and one taken. */
async function reservedTable(world) {
  const host = await hostHere(world);
  const [session, [seated, newcomer, ...reserved]] = [
    await host.firstTable(),
    await funded(world, 6),
  ];
  let table;
  host.lobby.tableChanged.subscribe((changed) => (table = changed));
  await host.seat([seated], session);
  for (const who of reserved) await host.reserve(who, session);
  const other = await visit(world, host.url);
  const isFull = async () =>
    (await other.reserve(newcomer, session)).error?.message === 'The table is full.';
  return { host, other, session, table, reserved, newcomer, isFull };
}

describe.concurrent('a stranger cannot scatter five friends', () => {
  test('with empty accounts', async ({ world, expect }) => {
    const named = (at) => [...'abcd'].map((name) => party(`${name} ${at}`));
    expect(await tablesOfFriends(world, await funded(world, 5), named)).toEqual([5]);
  });

  test('with the friends’ own addresses', async ({ world, expect }) => {
    const friends = await funded(world, 5);
    expect(await tablesOfFriends(world, friends, (at) => (at ? [] : friends.slice(1)))).toEqual([
      5,
    ]);
  });

  test('with other people’s, which keep one seat at most', async ({ world, expect }) => {
    const [friends, rich] = [await funded(world, 5), await funded(world, 4, 'rich')];
    expect(await tablesOfFriends(world, friends, () => rich, '192.0.2.1')).toEqual([4, 1]);
  });
});

describe.concurrent('a reserved seat', () => {
  test('is kept from a Stake without one, and cannot be given up by another visitor', async ({
    world,
    expect,
  }) => {
    const { host, other, session, reserved, newcomer, isFull } = await reservedTable(world);
    await other.ask({ method: 'release', session, player: reserved[0].address });
    await other.submit(other.stakeOf(reserved[0], session, { amount: 1n }));
    expect(await isFull()).toBe(true);
    const { error } = await other.submit(other.stakeOf(newcomer, session));
    expect(error?.message).toBe('The table is full.');
    await host.seat(reserved, session);
  });

  test('is given up when its Stake is refused', async ({ world, expect }) => {
    const { host, session, reserved, isFull } = await reservedTable(world);
    await world.allow(reserved[0], 0n);
    await expect(host.seat([reserved[0]], session)).rejects.toThrow('has not allowed');
    expect(await isFull()).toBe(false);
  });

  test('is given up when its visitor hangs up', async ({ world, expect }) => {
    const { host, isFull } = await reservedTable(world);
    expect(await isFull()).toBe(true);
    host.socket.close();
    await until(async () => !(await isFull()));
  });

  test('keeps nobody out once players have waited 90 seconds', async ({ world, expect }) => {
    const { table, isFull } = await reservedTable(world);
    expect(await isFull()).toBe(true);
    table.lastSeatedAt -= 91_000;
    expect(await isFull()).toBe(false);
  });
});
