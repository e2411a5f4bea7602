import { Transaction } from 'ethers';
import { describe } from 'vitest';
import { decodeEscrowCall } from '#electron/signing/escrow-call';
import { verifyTranscript } from '#shared/game/verifier';
import { party } from '#test/support/games';
import { startRogueHost } from '#test/support/world/rogue-host';
import { kindOf } from '#test/support/world/wiretap';
import { BOTH_ESCROWS, test } from '#test/support/world/fixture';
import { HOUR, STAKE, until } from '#test/support/world/world';

const lengthOf = (reply) => {
  const transcript = reply.transcript ?? reply.result?.transcript;
  return transcript ? verifyTranscript(transcript).game.messages.length : 0;
};

/** Kills a process the first time a message matches. `delivered` says if the message still arrives. */
function killOn(tap, hook, matches, { delivered, victim }) {
  const original = tap[hook];
  return new Promise((resolve) => {
    tap[hook] = async (message, pass) => {
      if (!matches(message)) return pass();
      tap[hook] = original;
      const dead = victim().kill();
      if (delivered) await pass();
      await dead;
      resolve(undefined);
      return 'cut';
    };
  });
}

describe.concurrent('a wallet killed with SIGKILL', () => {
  async function playUntil(world, hook, matches, delivered) {
    const host = await world.serve();
    const tap = await world.wiretap(host.url);
    const [{ game }] = await world.company(4, host.url);
    const user = world.desk(await world.fund(party('user')));
    const wallet = user.play(tap.url);
    await killOn(tap, hook, matches, { delivered, victim: () => wallet });
    return { user, session: game.record.session };
  }
  const sends = (kind) => (request) => kindOf(request) === kind;

  test('before it has staked has nothing to resume, and has lost nothing', async ({
    world,
    expect,
  }) => {
    const { user } = await playUntil(world, 'onRequest', sends('reserve'), true);
    expect(await user.start(['game', 'resume']).result()).toEqual([]);
    expect(await world.gains(user)).toEqual([0n]);
  });

  test.for([
    ['with its Stake signed and lost on the way', 'onRequest', sends('Stake'), false],
    ['with its Stake delivered', 'onRequest', sends('Stake'), true],
    ['as Ready arrives', 'onReply', (reply) => lengthOf(reply) >= 7, false],
    ['with its Reveal signed and lost on the way', 'onRequest', sends('Reveal'), false],
    ['with its Reveal delivered', 'onRequest', sends('Reveal'), true],
    ['as Settle arrives', 'onReply', (reply) => lengthOf(reply) === 13, false],
  ])('%s finishes the game on restart', async ([, ...moment], { world, expect }) => {
    const { user, session } = await playUntil(world, ...moment);
    const results = await user.start(['game', 'resume']).result();
    const [gain] = await world.gains(user);
    expect(results).toMatchObject([
      { session, outcome: 'settled', verdict: 'settled', net: String(gain), findings: [] },
    ]);
    await world.expectSettled(expect, session);
  });

  describe.each(BOTH_ESCROWS)('on the %s escrow', (which, test) => {
    test('that stays away past the deadline forfeits its stake, and says so', async ({
      world,
      expect,
    }) => {
      const { user, session } = await playUntil(world, 'onRequest', sends('Stake'), true);
      const recorded = async () =>
        (await world.onChain(session)).revealed.slice(0, 5).filter(Boolean);
      await until(() => world.onChain(session));
      await world.passTime(which === 'first' ? HOUR * 0.4 : 61);
      await until(async () => (await recorded()).length === 4);
      await world.passTime(HOUR);

      const results = await user.start(['game', 'resume']).result();
      expect(results).toMatchObject([{ outcome: 'players-withheld', net: String(-STAKE) }]);
      const others = [0, 1, 2, 3].map((index) => party(`company ${index}`));
      const [fee, share] = which === 'first' ? [0n, STAKE / 4n] : [STAKE / 100n, 0n];
      expect(await world.gains(user, world.host, ...others)).toEqual([
        -STAKE,
        fee,
        ...others.map(() => share),
      ]);
      // The host recorded the others' secrets, so the stall did not even cost them gas.
      for (const { address } of others)
        expect(await world.node.rpc('eth_getTransactionCount', address, 'latest')).toBe('0x0');
    });
  });

  test('while putting its secret on-chain does so on restart', async ({ world, expect }) => {
    const [rogue, node] = await Promise.all([startRogueHost(world), world.proxy()]);
    const user = world.desk(await world.fund(party('user')));
    const wallet = user.play(rogue.url, { rpc: node.url });
    const broadcasts = ({ method }) => method === 'eth_sendRawTransaction';
    const killed = killOn(node, 'fault', broadcasts, { delivered: false, victim: () => wallet });
    await rogue.receives('Stake');
    await rogue.start();
    await rogue.revealAllButWallet();
    await world.passTime(HOUR / 2 + 1);
    await killed;

    expect(await user.start(['game', 'resume']).result()).toMatchObject([{ outcome: 'settled' }]);
    await world.expectSettled(expect, rogue.session);
  });
});

describe.concurrent('a host killed with SIGKILL', () => {
  async function hostUntil(world, where, matches, delivered) {
    const node = await world.proxy();
    const host = await world.serve({ rpc: node.url });
    const tap = await world.wiretap(host.url);
    const [target, hook] = where === 'node' ? [node, 'fault'] : [tap, 'onReply'];
    const killed = killOn(target, hook, matches, { delivered, victim: () => host });
    const restart = async () => {
      await killed;
      tap.target = (await world.serve()).url;
    };
    return { url: tap.url, killed, restart };
  }
  const broadcasts =
    (name) =>
    ({ method, params }) =>
      method === 'eth_sendRawTransaction' &&
      (decodeEscrowCall(Transaction.from(params[0]).data)?.name ?? 'start') === name;
  const shows = (length) => (reply) => lengthOf(reply) >= length;

  async function expectAllPaid(world, expect, players) {
    await Promise.all(players.map(({ game }) => game.ended));
    await world.expectSettled(expect, players[0].game.record.session);
    for (const { game } of players)
      expect(game.view()).toMatchObject({ outcome: 'settled', findings: [] });
  }

  test.for([
    ['after its Offer and first Stake', 1],
    ['with three Stakes in', 3],
  ])('%s seats the rest on restart', async ([, count], { world, expect }) => {
    const { url, restart } = await hostUntil(world, 'players', shows(1 + count), false);
    const early = await world.company(count, url);
    await restart();
    await expectAllPaid(world, expect, [
      ...early,
      ...(await world.company(5 - count, url, { prefix: 'late' })),
    ]);
  });

  test.for([
    ['with its start signed and lost on the way', 'node', broadcasts('start'), false],
    ['with its start mined', 'node', broadcasts('start'), true],
    ['as it announces Ready', 'players', shows(7), false],
    ['with some Reveals in', 'players', shows(9), false],
    ['with its settlement signed and lost on the way', 'node', broadcasts('settle'), false],
    ['with its settlement mined', 'node', broadcasts('settle'), true],
  ])('%s finishes the game on restart', async ([, ...moment], { world, expect }) => {
    const { url, restart } = await hostUntil(world, ...moment);
    const players = await world.company(5, url);
    await restart();
    await expectAllPaid(world, expect, players);
  });

  describe.each(BOTH_ESCROWS)('on the %s escrow', (which, test) => {
    test('that stays away past its deadline pays every player from its bond', async ({
      world,
      expect,
    }) => {
      const { url, killed, restart } = await hostUntil(world, 'node', broadcasts('start'), true);
      const players = await world.company(5, url);
      await killed;
      await world.passTime((which === 'first' ? HOUR : 2 * HOUR) + 1);
      await Promise.all(players.map(({ game }) => game.ended));
      await restart();
      expect(await world.gains(world.host, ...players)).toEqual([
        -5n * STAKE,
        ...players.map(() => STAKE),
      ]);
    });
  });
});
