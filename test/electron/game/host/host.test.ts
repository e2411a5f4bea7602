import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { id } from 'ethers';
import { describe } from 'vitest';
import { WebSocket } from 'ws';
import { connectNode } from '#test/support/connect';
import { HostClient } from '#electron/game/player/host-client';
import { startHost } from '#electron/game/host/host';
import { silentLog } from '#electron/support/log';
import { RequestSocket } from '#electron/support/request-socket';
import { parseInvite } from '#shared/game/invite';
import { encodeMessage } from '#shared/game/transcript';
import { verifyTranscript } from '#shared/game/verifier';
import { party, signAs } from '#test/support/games';
import { managerOf } from '#test/support/memory-keys';
import { test } from '#test/support/world/fixture';
import { PURSE, STAKE, until } from '#test/support/world/world';

/** A host inside this process, where its limits can be set low. */
async function provide(world, { limits = {}, maxTables = 10 } = {}) {
  await world.allow(world.host, PURSE);
  const chain = await connectNode(world.node.url);
  const host = await startHost({
    ...{ chain, limits, deployment: world.deployment, log: silentLog },
    outbox: world.outbox('host'),
    manager: managerOf(world.host.key),
    account: { address: world.host.address },
    folder: join(world.folder, 'host'),
    plan: {
      offers: [{ amount: STAKE, rules: 'fair', feeBps: 0 }],
      fillSeconds: 600,
      revealWindow: 3600,
      maxTables,
    },
    listening: { host: '127.0.0.1', port: 0 },
  });
  world.defer(() => host.stop().then(() => chain.close()));

  const connect = async () => {
    const socket = await RequestSocket.open(host.url, 2 ** 20);
    world.defer(() => socket.close());
    return (request) => socket.request(request, 60_000);
  };
  const ask = await connect();
  const { session } = verifyTranscript((await ask({ method: 'lobby' })).result.tables[0].transcript)
    .game.opening;
  const stakeOf = (who, change = {}) =>
    signAs(who, world.domain, 'Stake', {
      session,
      provider: world.host.address,
      amount: STAKE,
      commitment: id('x'),
      ...change,
    });
  const submit = (message) => ask({ method: 'submit', message: encodeMessage(message) });
  return { ...host, connect, ask, session, stakeOf, submit };
}

async function closeCodeAfter(url, send) {
  const socket = new WebSocket(url);
  await once(socket, 'open');
  send(socket);
  return (await once(socket, 'close'))[0];
}

describe.concurrent('the host', () => {
  test('seats only a player whose stake the escrow could take', async ({ world, expect }) => {
    const { stakeOf, submit } = await provide(world);
    const player = party('player');
    expect((await submit(stakeOf(player))).error.message).toContain('holds less than 10 PKT');
    await world.fund(player);
    expect((await submit(stakeOf(player))).error.message).toContain(
      'has not allowed the escrow 10 PKT',
    );
    await world.allow(player, STAKE);
    const seated = await submit(stakeOf(player));
    expect(verifyTranscript(seated.result.transcript).game.stakes.size).toBe(1);
    expect((await submit(stakeOf(player))).result).toEqual(seated.result);
  });

  test('lets the same tokens back only one table, even for Stakes sent together', async ({
    world,
    expect,
  }) => {
    const { ask, stakeOf, submit, session } = await provide(world);
    const player = await world.fund(party('player'), STAKE);
    await world.allow(player, PURSE);
    const reserve = () =>
      ask({ method: 'reserve', session, player: player.address, orAlike: true });
    const sessions = [await reserve(), await reserve()].map(
      ({ result }) => verifyTranscript(result.transcript).game.opening.session,
    );
    const answers = await Promise.all(
      sessions.map((each) => submit(stakeOf(player, { session: each }))),
    );
    expect(answers.map(({ error }) => error?.code ?? 'seated').sort()).toEqual([
      'insufficient-funds',
      'seated',
    ]);
  });

  test('takes no more games than it has the gas to finish', async ({ world, expect }) => {
    await world.node.rpc('anvil_setBalance', world.host.address, '0x1');
    const { ask, session } = await provide(world);
    await world.node.rpc('anvil_setNextBlockBaseFeePerGas', '0x100');
    await world.node.rpc('evm_mine');
    const { error } = await ask({ method: 'reserve', session, player: party('player').address });
    expect(error.message).toContain('short of ETH for gas');
  });

  test('seats newcomers past reservations that have kept players waiting', async ({
    world,
    expect,
  }) => {
    const { ask, connect, lobby, session, url } = await provide(world);
    await world.company(1, url);
    const [table] = await until(
      async () => (await lobby.occupied()).length > 0 && lobby.occupied(),
    );
    const reserve = (asker, name) =>
      asker({ method: 'reserve', session, player: party(name).address });
    for (const name of 'abcd') await reserve(ask, name);
    const newcomer = await connect();
    expect((await reserve(newcomer, 'newcomer')).error.message).toBe('The table is full.');
    table.lastSeatedAt -= 91_000;
    expect((await reserve(newcomer, 'newcomer')).result).toBeDefined();
  });

  test('names what is wrong with a bad request, and carries on', async ({ world, expect }) => {
    const { ask, stakeOf, submit, session } = await provide(world);
    const player = party('player');
    const answers = [
      await ask({ method: 'steal' }),
      await ask({ method: 'transcript', session: '../../etc/passwd' }),
      await ask({ method: 'transcript', session: id('unknown') }),
      await ask({ method: 'submit', message: '0xc0' }),
      await submit({ ...stakeOf(player), signer: party('victim').address }),
      await submit(stakeOf(player, { amount: 1n })),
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
    const connections = async () =>
      (await (await fetch(`${url.replace('ws', 'http')}health`)).json()).connections;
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
    const { ask, connect, session } = await provide(world, {
      limits: { connections: 2 },
      maxTables: 1,
    });
    const reserve = (asker, name) =>
      asker({ method: 'reserve', session, player: party(name).address, orAlike: true });
    for (const name of 'abcd') expect((await reserve(ask, name)).result).toBeDefined();
    expect((await reserve(ask, 'e')).error.message).toBe(
      'The limit is 4 seats reserved per connection.',
    );

    const second = await connect();
    expect((await reserve(second, 'e')).result).toBeDefined();
    expect((await reserve(second, 'f')).error.message).toContain('no room for another table');
    await expect(connect()).rejects.toThrow();
  });

  test('cancels a table that does not fill, and still serves its transcript', async ({
    world,
    expect,
  }) => {
    const { url, ask, lobby } = await provide(world);
    const [player] = await world.company(1, url);
    await until(async () => (await lobby.occupied()).length === 1);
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

describe.concurrent('hongbao serve', () => {
  test('runs several tables beside another host on one escrow, for players in several games at once', async ({
    world,
    expect,
  }) => {
    const rival = await world.fund(party('rival'));
    const hosts = await Promise.all([world.serve(), world.serve({ host: rival })]);
    const players = await world.company(5, hosts[0].url);
    const again = await Promise.all(players.map(({ sit }) => sit()));
    const atRival = await world.company(5, hosts[1].url, { prefix: 'at rival' });

    const games = [...players, ...atRival].map(({ game }) => game).concat(again);
    await Promise.all(games.map(({ ended }) => ended));
    expect(new Set(games.map(({ record }) => record.session)).size).toBe(3);
    expect(await world.gains(...players)).toEqual(
      players.map(({ game }, seat) => game.view().net + again[seat].view().net),
    );
    expect(await world.gains(...atRival)).toEqual(atRival.map(({ game }) => game.view().net));
    expect(await world.token.balanceOf(world.deployment.escrow)).toBe(0n);
  });

  test('prints an invite, reports its health, logs JSON with no secret, and stops gracefully', async ({
    world,
    expect,
  }) => {
    const host = await world.serve({
      flags: ['--stakes', '2,5', '10', '--rules', 'fair', 'classic'],
    });
    expect(parseInvite(host.invite)).toEqual({
      hostUrl: host.url,
      ...world.domain,
      provider: world.host.address,
    });
    const players = await world.company(5, host.url);
    await Promise.all(players.map(({ game }) => game.ended));
    const { terms, settlement } = players[0].game.view();
    expect(terms).toEqual({ amount: STAKE / 4n, rules: 'fair', feeBps: 100 });
    expect(await (await fetch(`${host.url.replace('ws', 'http')}health`)).json()).toMatchObject({
      status: 'ok',
      connections: 5,
    });
    expect(
      (
        await world
          .desk(world.host)
          .start([
            'serve',
            '--rpc',
            world.node.url,
            '--escrow',
            world.domain.escrow,
            '--from',
            world.host.address,
            '--port',
            '0',
          ]).done
      ).stderr,
    ).toContain('already hosting');

    const [waiting] = await world.company(1, host.url, { prefix: 'waiting' });
    await until(async () => (await waiting.host.lobby({ occupied: true })).tables.length === 1);
    host.child.kill('SIGTERM');
    const { status, stderr } = await host.done;
    expect(status).toBe(0);
    await until(() => waiting.game.view().verdict.verdict === 'cancelled');

    const events = stderr
      .slice(stderr.indexOf('{"time"'))
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).event);
    expect(events).toEqual(
      expect.arrayContaining([
        'listening',
        'table-started',
        'table-finished',
        'table-cancelled',
        'stopped',
      ]),
    );
    const audit = readFileSync(join(world.folder, world.host.address, 'audit.log'), 'utf8');
    expect(audit).toContain('standing-rule');
    expect(audit).toContain('Settle');
    for (const secret of [
      settlement.providerSecret,
      ...settlement.seats.map(({ secret }) => secret),
    ]) {
      expect(stderr + audit).not.toContain(secret.slice(2));
    }
  });

  test('serves wss:// with a certificate, which a wallet checks', async ({ world, expect }) => {
    const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(world.folder, name));
    const subject = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
    const keyType = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes'];
    execFileSync(
      'openssl',
      ['req', '-x509', ...keyType, '-keyout', key, '-out', cert, ...subject],
      { stdio: 'ignore' },
    );
    const { url } = await world.serve({ flags: ['--tls-cert', cert, '--tls-key', key] });

    const trusting = new WebSocket(url, { ca: readFileSync(cert) });
    await once(trusting, 'open');
    trusting.send(JSON.stringify({ id: 1, method: 'lobby' }));
    expect(JSON.parse(String((await once(trusting, 'message'))[0])).result.tables).toHaveLength(1);
    trusting.terminate();
    await expect(new HostClient(async () => url).lobby()).rejects.toThrow(/SELF_SIGNED/);
  });

  test('is not sent a Stake that a waiting one-game budget would leave unfunded', async ({
    world,
    expect,
  }) => {
    const player = await world.player('player', (await world.serve()).url);
    await player.sit(STAKE);
    await expect(player.sit()).rejects.toThrow(
      'Your budget is taken by a table that has yet to start',
    );
  });

  test('refuses to start without the bond', async ({ world, expect }) => {
    await expect(world.serve({ flags: ['--stakes', '201'] })).rejects.toThrow(
      'A table needs a bond of 1,005 PKT',
    );
  });
});
