import { describe } from 'vitest';
import { party } from '#test/support/games';
import { callsSent, funded, gameIn, hostHere, looksAgain } from '#test/support/world/by-hand';
import { permitBy } from '#test/support/world/by-hand';
import { test } from '#test/support/world/fixture';
import { PURSE, STAKE, until } from '#test/support/world/world';

describe.concurrent('the host', () => {
  test('seats only a player whose stake the escrow could take', async ({ world, expect }) => {
    const { stakeOf, submit, firstTable } = await hostHere(world);
    const player = party('player');
    const stake = stakeOf(player, await firstTable());
    expect((await submit(stake)).error.message).toContain('holds less than 10 PKT');
    await world.fund(player);
    expect((await submit(stake)).error.message).toContain('has not allowed the escrow 10 PKT');
    await world.allow(player, STAKE);
    const seated = await submit(stake);
    expect(gameIn(seated.result).stakes.size).toBe(1);
    expect((await submit(stake)).result).toEqual(seated.result);
  });

  test('takes a Permit only if the token would, until the table’s time to start', async ({
    world,
    expect,
  }) => {
    const { stakeOf, submit, firstTable, read } = await hostHere(world);
    const [player, other] = [await world.fund(party('player')), party('other')];
    const session = await firstTable();
    const { startBy } = (await read(session)).opening.offer;
    const answerTo = async (change, signer = player) => {
      const permit = permitBy(world, signer, {
        owner: player.address,
        deadline: startBy,
        ...change,
      });
      const onWire = JSON.parse(
        JSON.stringify(permit, (_, value) => (typeof value === 'bigint' ? String(value) : value)),
      );
      return (await submit(stakeOf(player, session), onWire)).error?.code ?? 'seated';
    };
    const answers = [
      await answerTo({ deadline: startBy - 1n }),
      await answerTo({ owner: other.address }),
      await answerTo({ spender: other.address }),
      await answerTo({ nonce: 1n }),
      await answerTo({ value: STAKE - 1n }),
      await answerTo({}, other),
      await answerTo({}),
    ];
    expect(answers).toEqual([...Array(6).fill('insufficient-funds'), 'seated']);
  });

  test('lets the same tokens back only one table, even for Stakes sent together', async ({
    world,
    expect,
  }) => {
    const { reserve, stakeOf, submit, firstTable } = await hostHere(world);
    const player = await world.fund(party('player'), STAKE);
    await world.allow(player, PURSE);
    const another = async () => gameIn((await reserve(player, await firstTable(), true)).result);
    const tables = [await another(), await another()];
    const answers = await Promise.all(
      tables.map(({ opening }) => submit(stakeOf(player, opening.session))),
    );
    expect(answers.map(({ error }) => error?.code ?? 'seated').sort()).toEqual([
      'insufficient-funds',
      'seated',
    ]);
  });

  test('seats five of six Stakes that come together', async ({ world, expect }) => {
    const { stakeOf, submit, firstTable } = await hostHere(world);
    const [players, session] = [await funded(world, 6), await firstTable()];
    const answers = await Promise.all(players.map((who) => submit(stakeOf(who, session))));
    expect(answers.flatMap(({ error }) => error?.message ?? [])).toEqual(['The table is full.']);
  });

  test('announces Ready, and lets out its secret, only once the start has its confirmations', async ({
    world,
    expect,
  }) => {
    const node = await world.proxy();
    const host = await hostHere(world, { rpc: node.url, confirmations: 3 });
    const [players, session] = [await funded(world, 5), await host.firstTable()];
    await host.seat(players, session);
    await until(() => world.onChain(session));
    let isSecured = false;
    const securing = host.lobby.secureBonds().then(() => (isSecured = true));
    await world.node.rpc('evm_mine');
    await looksAgain(node);
    expect((await host.read(session)).seats).toBeUndefined();
    expect([isSecured, callsSent(node)]).toEqual([false, [{ name: 'start' }]]);

    await world.node.rpc('evm_mine');
    await securing;
    expect((await host.read(session)).seats).toHaveLength(5);
    await until(async () => (await world.onChain(session)).revealed[5]);
  });

  test('keeps a game until its payout has its confirmations', async ({ world, expect }) => {
    const node = await world.proxy();
    const host = await hostHere(world, { rpc: node.url, confirmations: 2 });
    const [players, session] = [await funded(world, 5), await host.firstTable()];
    await host.seat(players, session);
    await until(() => world.onChain(session));
    await world.node.rpc('evm_mine');
    await until(async () => (await host.read(session)).seats);
    for (const who of players) await host.reveal(who, session);
    await world.expectSettled(expect, session);
    await looksAgain(node);
    expect(host.lobby.bonds.games).toBe(1);
    await world.node.rpc('evm_mine');
    await host.logs('table-finished');
  });
});
