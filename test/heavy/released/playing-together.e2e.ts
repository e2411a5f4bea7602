import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FAUCET_GRANT } from '#shared/practice';
import { expect } from '#test/e2e/support/app';
import { startNode } from '#test/support/faulty-node';
import { RELEASED, TODAY } from '../support/builds';
import { test } from '../support/town';

for (const [whose, build] of Object.entries({ 'a released': RELEASED, 'today’s': TODAY })) {
  test(`released wallets and today’s share a table at ${whose} host, on a first escrow`, async ({
    townOn,
  }) => {
    const town = townOn(await startNode());
    await town.deploy({ flags: ['--first-escrow'] });
    const { host, players } = await town.people(5);
    const { invite } = await host.using({ build }).serve();
    const games = players.map((player, seat) =>
      player.using({ build: seat % 2 ? TODAY : RELEASED }).play(invite),
    );

    const results = await Promise.all(games.map((game) => game.result()));
    const [{ session }] = await town.events('Settled');
    const gains = await town.gains(...players);
    expect(results).toMatchObject(
      gains.map((net) => ({ session, verdict: 'settled', net: String(net), findings: [] })),
    );
    expect(await town.transactionsOf(...players)).toEqual([]);
    for (const { output } of [games[1], games[3]]) expect(output.stderr).toMatch(/first escrow/i);
  });
}

test('a released practice chain finishes its game, and moves to the second escrow with its PKT', async ({
  townOn,
}) => {
  const town = townOn(await startNode());
  const user = town.desk('user', { node: [] }).withKey();
  const interrupted = user.using({ build: RELEASED }).playUpToReveal('--practice');
  await interrupted.says('Approve reveal?');
  interrupted.child.kill('SIGINT');
  await interrupted.done;

  const [resumed] = await user.run('game', 'resume');
  const next = await user.run('game', 'play', '--practice');
  const [before, after] = [resumed, next].map(({ id }) => {
    const file = join(user.dataFolder, `games/finished/${id}.json`);
    return JSON.parse(readFileSync(file, 'utf8')).play.deployment;
  });
  expect([resumed, next]).toMatchObject(Array(2).fill({ outcome: 'settled', findings: [] }));
  expect([before.escrowVersion, after.escrowVersion]).toEqual([undefined, 2]);
  expect(after.token).toBe(before.token);

  const [pkt] = await (await user.launch()).call('balances', user.address);
  expect(pkt.amount).toBe(FAUCET_GRANT.pkt + BigInt(resumed.net) + BigInt(next.net));
});
