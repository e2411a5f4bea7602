import { readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'vitest';
import { party } from '#test/support/games';
import { funded, visit } from '#test/support/world/by-hand';
import { test } from '#test/support/world/fixture';
import { HOUR, until } from '#test/support/world/world';
import { openTextOf } from '#test/support/zip';

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

/** Backs a desk up, and gives the function that restores it on a computer that has lost all. */
async function backUp(world, desk) {
  const zip = join(world.folder, 'backup.zip');
  const { warnings } = await desk.start(['backup', 'create', zip, '--lightkdf']).result();
  if (warnings.length > 0) throw new Error(warnings.join('\n'));
  const restore = () => {
    for (const name of readdirSync(desk.dataFolder).filter((each) => each !== 'password'))
      rmSync(join(desk.dataFolder, name), { recursive: true });
    return desk.start(['backup', 'restore', zip]).result();
  };
  return { zip, restore };
}

describe.concurrent('a backup made in mid-game', () => {
  test('hides a player’s secrets, and finishes the game through a node of the user’s choice', async ({
    world,
    expect,
  }) => {
    const host = await world.serve();
    const oldNode = await world.proxy();
    const user = world.desk(await world.fund(party('user')));
    await user.start(['guard', 'fund', '0.1', '--rpc', world.node.url]).result();
    const guardKeys = () =>
      JSON.parse(readFileSync(join(user.dataFolder, 'guard.json'), 'utf8')).keys;
    const [guard] = guardKeys();
    const playing = user.play(host.invite, { rpc: `${oldNode.url}/an-api-key` });
    await playing.says('Waiting for players');
    await until(() => user.liveGames()[0].play.reveal);
    const { stdout, stderr } = await playing.kill();
    const [{ id, session, play }] = user.liveGames();
    const { zip, restore } = await backUp(world, user);

    const exported = join(world.folder, 'exported.txt');
    await user.start(['game', 'export', id, exported]).result();
    const logs = filesIn(user.dataFolder).filter((path) => path.endsWith('.log'));
    const texts = [exported, ...logs].map((path) => readFileSync(path, 'utf8'));
    const shown = [openTextOf(zip), stdout, stderr, ...texts].join().toLowerCase();
    const revealSignature = play.reveal.slice(-130);
    const secrets = [play.secret.slice(2), revealSignature, guard.key.slice(2), 'an-api-key'];
    expect(logs).not.toEqual([]);
    expect(secrets.filter((secret) => shown.includes(secret))).toEqual([]);

    oldNode.requests.length = 0;
    expect((await restore()).warnings).toEqual([expect.stringContaining('Add a network')]);
    expect(user.liveGames()).toMatchObject([{ id, play: { reveal: play.reveal } }]);
    expect(guardKeys()).toContainEqual(guard);
    await world.company(4, host.url);
    const resuming = user.start(['game', 'resume']);
    await resuming.says('Add a node');
    await user.start(['network', 'add', world.node.url]).result();
    expect(await resuming.result()).toMatchObject([{ id, outcome: 'settled' }]);
    await world.expectSettled(expect, session);
    expect(oldNode.requests).toEqual([]);
  });

  test('cannot bring back a game whose contracts are not genuine', async ({ world, expect }) => {
    const tap = await world.wiretap((await world.serve()).url);
    const user = world.desk(await world.fund(party('user')));
    const playing = user.play(tap.url);
    await playing.says('Waiting for players');
    await playing.kill();
    const [record] = user.liveGames();
    record.play.deployment.token = party('look-alike').address;
    writeFileSync(join(user.dataFolder, `games/live/${record.id}.json`), JSON.stringify(record));
    await (await backUp(world, user)).restore();

    tap.requests.length = 0;
    await user.start(['game', 'resume', '--rpc', world.node.url]).says('names other contracts');
    expect(tap.requests.filter(({ method }) => method === 'submit')).toEqual([]);
  });

  test('hides a host’s secret, and brings the host back to settle', async ({ world, expect }) => {
    const desk = world.desk(world.host);
    const first = await world.serve();
    const players = await funded(world, 5);
    const session = await (await visit(world, first.url)).begin(players);
    await first.kill();
    const table = filesIn(join(desk.dataFolder, 'hosting')).find((path) => path.includes(session));
    const { secret } = JSON.parse(readFileSync(table, 'utf8'));
    const { zip, restore } = await backUp(world, desk);
    expect(openTextOf(zip)).not.toContain(secret.slice(2));

    expect((await restore()).warnings).toEqual([expect.stringContaining('Start hosting again')]);
    const { reveal } = await visit(world, (await world.serve()).url);
    for (const who of players) await reveal(who, session);
    await world.expectSettled(expect, session);
  });

  test('saves the bond of a table that filled only after it was made', async ({
    world,
    expect,
  }) => {
    const first = await world.serve();
    const visitor = await visit(world, first.url);
    await visitor.firstTable();
    const { restore } = await backUp(world, world.desk(world.host));
    const session = await visitor.begin(await funded(world, 5));
    await first.kill();

    await restore();
    await world.passTime(HOUR + 60);
    await world.serve();
    const { kind } = await until(async () => (await world.onChain(session)).ending);
    const [gain] = await world.gains(world.host);
    expect([kind, gain >= 0n]).toEqual(['players-withheld', true]);
  });
});
