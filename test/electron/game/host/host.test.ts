import { once } from 'node:events';
import { id } from 'ethers';
import { describe } from 'vitest';
import { WebSocket } from 'ws';
import { verifyTranscript } from '#shared/game/verifier';
import { party, signAs } from '#test/support/games';
import { funded, healthOf, hostHere, visit } from '#test/support/world/by-hand';
import { test } from '#test/support/world/fixture';
import { until } from '#test/support/world/world';

/** A host, and the first table in its lobby. */
async function provide(world, options = {}) {
  const host = await hostHere(world, options);
  return { ...host, session: await host.firstTable() };
}

async function closeCodeAfter(url, send) {
  const socket = new WebSocket(url);
  await once(socket, 'open');
  send(socket);
  return (await once(socket, 'close'))[0];
}

describe.concurrent('the host', () => {
  test('names what is wrong with a bad request, and carries on', async ({ world, expect }) => {
    const { ask, stakeOf, submit, session } = await provide(world);
    const player = party('player');
    const answers = [
      await ask({ method: 'steal' }),
      await ask({ method: 'transcript', session: '../../etc/passwd' }),
      await ask({ method: 'transcript', session: id('unknown') }),
      await ask({ method: 'submit', message: '0xc0' }),
      await submit({ ...stakeOf(player, session), signer: party('victim').address }),
      await submit(stakeOf(player, session, { amount: 1n })),
      await submit(signAs(player, world.domain, 'Cancel', { session })),
      await submit(signAs(player, world.domain, 'Reveal', { session, secret: id('early') })),
    ];
    const causes = [
      'method',
      'session',
      'no game',
      'malformed',
      'bad-signature',
      'wrong-terms',
      'only Stake and Reveal',
      'wrong-order',
    ];
    expect(answers.map(({ error }) => error.message)).toEqual(
      causes.map((cause) => expect.stringContaining(cause)),
    );
    expect(
      verifyTranscript((await ask({ method: 'transcript', session })).result.transcript).game
        .messages,
    ).toHaveLength(1);
  });

  test('hangs up on an oversized message, on junk and on a flood', async ({ world, expect }) => {
    const { url, ask } = await provide(world, {
      limits: { requestBurst: 5, requestsPerSecond: 0.001 },
    });
    expect(await closeCodeAfter(url, (socket) => socket.send('x'.repeat(4097)))).toBe(1009);
    expect(await closeCodeAfter(url, (socket) => socket.send('['.repeat(4000)))).toBe(1008);
    const flood = (socket) =>
      [1, 2, 3, 4, 5, 6].forEach((id) => socket.send(JSON.stringify({ id, method: 'lobby' })));
    expect(await closeCodeAfter(url, flood)).toBe(1008);
    expect((await ask({ method: 'lobby' })).result.tables).toHaveLength(1);
  });

  test('drops a client that does not read its answers', async ({ world, expect }) => {
    const limits = { unreadBytes: 1024, requestBurst: 1e9 };
    const { url, session } = await provide(world, { limits });
    const connections = async () => (await healthOf({ url })).connections;
    const socket = new WebSocket(url).on('error', () => {});
    await once(socket, 'open');
    socket.pause();
    expect(await connections()).toBe(2);
    for (let id = 0; id < 60_000; id++)
      socket.send(JSON.stringify({ id, method: 'transcript', session }));
    await until(async () => (await connections()) === 1);
    socket.terminate();
  });

  test('limits connections, reservations and tables', async ({ world, expect }) => {
    const host = await provide(world, { limits: { connections: 2 }, maxTables: 1 });
    const players = await funded(world, 6);
    const reserve = (visitor, at) => visitor.reserve(players[at], host.session, true);
    for (const at of [0, 1, 2, 3]) expect((await reserve(host, at)).result).toBeDefined();
    expect((await reserve(host, 4)).error.message).toBe(
      'The limit is 4 seats reserved per connection.',
    );

    const second = await visit(world, host.url);
    expect((await reserve(second, 4)).result).toBeDefined();
    expect((await reserve(second, 5)).error.message).toContain('no room for another table');
    await expect(visit(world, host.url)).rejects.toThrow();
  });

  test('limits the games that one connection follows', async ({ world, expect }) => {
    const { ask, session } = await provide(world, { limits: { subscriptionsPerConnection: 1 } });
    const follow = (session, subscribe) => ask({ method: 'transcript', session, subscribe });
    await follow(session, true);
    expect((await follow(id('other'), true)).error.message).toContain('1 games followed');
    await follow(session, false);
    expect((await follow(id('other'), true)).error.code).toBe('not-found');
  });

  test('cancels a table that does not fill, and still serves its transcript', async ({
    world,
    expect,
  }) => {
    const { url, ask } = await provide(world);
    const [player] = await world.company(1, url);
    await until(
      async () => (await ask({ method: 'lobby', occupied: true })).result.tables.length === 1,
    );
    await world.passTime(580);
    await until(() => player.game.view().phase === 'lapsing');
    await world.passTime(60);
    await player.game.ended;

    const { transcript } = (
      await ask({ method: 'transcript', session: player.game.record.session })
    ).result;
    expect(verifyTranscript(transcript).verdict).toEqual({ verdict: 'cancelled' });
    expect(player.game.view()).toMatchObject({ outcome: 'never-started', findings: [] });
    expect(await world.gains(player, world.host)).toEqual([0n, 0n]);
  });
});
