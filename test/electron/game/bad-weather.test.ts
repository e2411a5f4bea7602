import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe } from 'vitest';
import { party } from '#test/support/games';
import { healthOf } from '#test/support/world/by-hand';
import { startRogueHost } from '#test/support/world/rogue-host';
import { kindOf } from '#test/support/world/wiretap';
import { test } from '#test/support/world/fixture';
import { HOUR, PURSE, STAKE, until } from '#test/support/world/world';

describe.concurrent('a game survives', () => {
  test.for([1, 2, 3])(
    'cut connections and repeated, delayed messages (seed %i)',
    async (seed, { world, expect }) => {
      const host = await world.serve();
      const tap = await world.wiretap(host.url);
      const user = world.desk(await world.fund(party('user')));
      const dice = fc.sample(fc.noBias(fc.nat(99)), { seed, numRuns: 500 });
      const roll = () => dice.pop() ?? 99;
      const done = new Set();
      const meddle = async (pass) => {
        await sleep(roll() * 3);
        pass();
        if (roll() < 40) setTimeout(pass, roll() * 5);
      };
      const revealsSentEarly = [];
      tap.onReply = (_reply, pass) => meddle(pass);
      tap.onRequest = async (request, pass) => {
        const kind = kindOf(request);
        if (kind === 'Reveal' && !(await world.onChain(user.liveGames()[0].session)))
          revealsSentEarly.push(request);
        // Before the Stake is signed, a cut only ends the command with an error.
        const isInGame = ['Stake', 'Reveal', 'transcript'].includes(kind);
        if (!isInGame || (done.has(kind) && roll() >= 15)) return meddle(pass);
        done.add(kind);
        if (roll() < 50) await pass();
        return tap.cut();
      };

      const [{ game }] = await world.company(4, host.url);
      expect(await user.play(tap.url).result()).toMatchObject({ outcome: 'settled', findings: [] });
      expect([...done].sort()).toEqual(['Reveal', 'Stake', 'transcript']);
      expect(revealsSentEarly).toEqual([]);
      await world.expectSettled(expect, game.record.session);
    },
  );

  test('the node being down, and reveals nothing on the host’s word meanwhile', async ({
    world,
    expect,
  }) => {
    const [host, node] = await Promise.all([world.serve(), world.proxy()]);
    const tap = await world.wiretap(host.url);
    const wallet = world.desk(await world.fund(party('user'))).play(tap.url, { rpc: node.url });
    await until(() => tap.requests.map(kindOf).includes('Stake'));
    node.fault = () => 'cut';
    await wallet.says('The node is not answering');

    const [{ game }] = await world.company(4, host.url);
    await until(() => game.view().seats.filter(({ revealed }) => revealed).length === 4);
    const tries = node.requests.length;
    await until(() => node.requests.length > tries);
    expect(tap.requests.map(kindOf)).not.toContain('Reveal');

    node.fault = undefined;
    expect(await wallet.result()).toMatchObject({ outcome: 'settled' });
    await world.expectSettled(expect, game.record.session);
  });

  test('a node that answers log queries with nothing after the time to start', async ({
    world,
    expect,
  }) => {
    const [rogue, node] = await Promise.all([startRogueHost(world), world.proxy()]);
    node.fault = ({ method }) => (method === 'eth_getLogs' ? { result: [] } : undefined);
    const wallet = world.desk(await world.fund(party('user'))).play(rogue.url, { rpc: node.url });
    await rogue.receives('Stake');
    await rogue.start();
    await world.passTime(700);
    await rogue.receives('Reveal');
    await rogue.settle();
    expect(await wallet.result()).toMatchObject({ outcome: 'settled' });
  });

  test('the host’s node being down, and a reorganisation that undoes the start', async ({
    world,
    expect,
  }) => {
    const node = await world.proxy();
    const host = await world.serve({ rpc: node.url, flags: ['--confirmations', '2'] });
    const players = await world.company(4, host.url, { confirmations: 2 });
    const tap = await world.wiretap(host.url);
    const last = await world.player('last', tap.url, { confirmations: 2 });
    const beforeStart = await world.node.rpc('evm_snapshot');
    const game = await last.sit();
    const { session } = game.record;
    await until(() => game.view().phase === 'confirming');

    node.fault = () => 'cut';
    await world.node.rpc('evm_revert', beforeStart);
    await until(async () => (await healthOf(host)).status === 'node-down');
    expect(await world.gains(last, ...players)).toEqual([0n, 0n, 0n, 0n, 0n]);
    expect(tap.requests.map(kindOf)).not.toContain('Reveal');

    node.fault = undefined;
    await world.node.rpc('evm_setIntervalMining', 1);
    await world.expectSettled(expect, session);
  });
});

describe.concurrent('the others are not held up or out of pocket when a player', () => {
  test('never reveals', async ({ world, expect }) => {
    const host = await world.serve();
    const approves = ({ data }) => ['Permit', 'Stake'].includes(data?.primaryType);
    const [silent] = await world.company(1, host.url, { prefix: 'silent', approves });
    const others = await world.company(4, host.url);
    const { session } = silent.game.record;
    await until(() => world.onChain(session));
    await world.passTime(61);
    await until(async () => (await world.onChain(session)).revealed.filter(Boolean).length === 4);
    await world.passTime(HOUR);

    await Promise.all(others.map(({ game }) => game.ended));
    expect(await world.gains(silent, world.host, ...others)).toEqual([
      -STAKE,
      STAKE / 100n,
      ...others.map(() => 0n),
    ]);
  });

  test.for([
    ['while the table fills', false],
    ['after the host’s last check, just ahead of the start', true],
  ])('withdraws their allowance %s', async ([, frontRuns], { world, expect }) => {
    const node = await world.proxy();
    const host = await world.serve({ rpc: node.url });
    const quitter = await world.player('quitter', host.url);
    await world.allow(quitter, PURSE);
    const game = await quitter.sit();
    await until(async () => (await quitter.host.lobby({ occupied: true })).tables.length === 1);
    let hasQuit = false;
    const quit = async () => (hasQuit ||= Boolean(await world.allow(quitter, 0n)));
    if (frontRuns)
      node.fault = async ({ method }) => {
        if (method === 'eth_sendRawTransaction') await quit();
      };
    else await quit();

    await world.company(4, host.url);
    await host.says('players-unseated');
    await world.company(1, host.url, { prefix: 'next in line' });
    await world.expectSettled(expect, game.record.session);

    await world.passTime(700);
    await game.ended;
    expect(game.view()).toMatchObject({ outcome: 'not-seated', net: 0n });
    expect(await world.gains(quitter)).toEqual([0n]);
  });
});
