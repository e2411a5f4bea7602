import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'vitest';
import { WebSocket } from 'ws';
import { HostClient } from '#electron/game/player/host-client';
import { parseInvite } from '#shared/game/invite';
import { party } from '#test/support/games';
import { funded, healthOf, visit } from '#test/support/world/by-hand';
import { BOTH_ESCROWS, test } from '#test/support/world/fixture';
import { STAKE, until } from '#test/support/world/world';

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
    expect(await healthOf(host)).toMatchObject({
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

  test('refuses to start without gas', async ({ world, expect }) => {
    await world.node.rpc('anvil_setBalance', world.host.address, '0x0');
    await expect(world.serve()).rejects.toThrow('has no ETH to pay for gas');
  });

  test('refuses to start without the bond', async ({ world, expect }) => {
    await expect(world.serve({ flags: ['--stakes', '201'] })).rejects.toThrow(
      'A table needs a bond of 1,005 PKT',
    );
  });
});

describe.concurrent.each(BOTH_ESCROWS)('hongbao serve on the %s escrow', (which, test) => {
  test('records its secret when told to stop, and comes back with all its PKT in bond', async ({
    world,
    expect,
  }) => {
    await world.node.send(world.host.address, world.token.transfer(world.bank, 95n * STAKE));
    const host = await world.serve();
    expect(host.output.stderr.includes('This is the first escrow.')).toBe(which === 'first');
    const session = await (await visit(world, host.url)).begin(await funded(world, 5));
    host.child.kill('SIGTERM');
    expect((await host.done).status).toBe(0);
    await until(async () => (await world.onChain(session)).revealed[5]);

    await world.passTime(3700);
    await (await world.serve()).says('table-finished');
    expect(await world.token.balanceOf(world.host.address)).toBeGreaterThanOrEqual(5n * STAKE);
  });
});
