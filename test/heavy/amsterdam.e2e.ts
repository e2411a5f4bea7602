import { MaxUint256, parseUnits } from 'ethers';
import { expect } from '#test/e2e/support/app';
import { kindOf } from '#test/support/world/wiretap';
import { HOUR, STAKE, until } from '#test/support/world/world';
import { untilHostHolds } from './support/ask-host';
import { startHardhat } from './support/hardhat';
import { test as base } from './support/town';

const OSAKA_GAS_CAP = 2n ** 24n;
/** More than a start alone, and less than a start with a stalled ending. */
const TOO_LITTLE_GAS = 1_900_000n;

const deploying = (...flags) =>
  base.extend({
    town: async ({ townOn }, use) => {
      const town = townOn(await startHardhat());
      await town.deploy({ flags });
      await use(town);
    },
  });
const test = deploying();
const onFirstEscrow = deploying('--first-escrow');

const countOf = (tap, kind) =>
  new Set(tap.requests.filter((each) => kindOf(each) === kind).map(({ message }) => message)).size;

/** Waits for this many events, unless a transaction of the senders' fails first. */
async function expectEvents(town, name, count, senders) {
  const failures = async () => (await town.transactionsOf(...senders)).filter((t) => t.failed);
  await until(async () => (await town.events(name)).length >= count || (await failures())[0]);
  expect((await failures()).map(({ call, gasUsed }) => `${call}, at ${gasUsed} gas`)).toEqual([]);
}

/** Plays a game that one player leaves, to its end. The host is the only one awake to act in it. */
async function playWithLeaver(town, { stallSeconds, event, recorded }) {
  const { host, players } = await town.people(5);
  const [leaver, ...stayers] = players;
  const { invite, url } = await host.serve();
  const leaving = leaver.playUpToReveal(invite);
  const staying = stayers.map((player) => player.play(invite));
  const { session } = await until(async () => (await town.events('Started'))[0]);
  await leaving.kill();
  await untilHostHolds(4, url, session);

  // The others sleep, so that every call is the host's, and none of its calls can lose a race.
  for (const { child } of staying) child.kill('SIGSTOP');
  await town.passTime(stallSeconds);
  await expectEvents(town, event, recorded, [host]);
  await town.passTime(HOUR);
  await expectEvents(town, 'Expired', 1, [host]);
  for (const { child } of staying) child.kill('SIGCONT');

  const results = await Promise.all(staying.map((game) => game.result()));
  expect(results.map(({ net }) => BigInt(net))).toEqual(await town.gains(...stayers));
  expect(results.flatMap(({ findings }) => findings)).toEqual([]);
  const sent = (await town.transactionsOf(host)).filter(({ call }) => call);
  return {
    gains: await town.gains(host, leaver, ...stayers),
    calls: sent.map(({ call }) => call),
    gas: sent.reduce((sum, { gasUsed }) => sum + gasUsed, 0n),
  };
}

test('when a player leaves, the host has its fee and the others lose nothing', async ({ town }) => {
  const stall = { stallSeconds: 61, event: 'Recorded', recorded: 4 };
  const { gains, calls, gas } = await playWithLeaver(town, stall);
  expect(gains).toEqual([STAKE / 100n, -STAKE, 0n, 0n, 0n, 0n]);
  expect(calls).toEqual(['start', 'record', 'record', 'expire']);
  expect(gas).toBeGreaterThan(TOO_LITTLE_GAS);
});

onFirstEscrow(
  'when a player leaves a first escrow, the others share the stake',
  async ({ town }) => {
    const stall = { stallSeconds: HOUR / 3 + 60, event: 'Revealed', recorded: 5 };
    const { gains, calls } = await playWithLeaver(town, stall);
    expect(gains).toEqual([0n, -STAKE, ...Array(4).fill(STAKE / 4n)]);
    expect(calls).toEqual(['start', ...Array(5).fill('reveal'), 'expire']);
  },
);

test('when the host leaves, each player’s own reveal succeeds on-chain', async ({ town }) => {
  const { host, players } = await town.people(5);
  const serving = await host.serve();
  const tap = await town.wiretap(serving.url);
  tap.onRequest = (request, pass) => kindOf(request) === 'Reveal' || pass();
  const games = players.map((player) => player.play(tap.url));
  await until(() => countOf(tap, 'Reveal') === 5);
  await serving.kill();

  await town.passTime(180);
  await expectEvents(town, 'Recorded', 5, players);
  for (const player of players) {
    expect(await town.transactionsOf(player)).toMatchObject([{ call: 'record' }]);
  }

  await town.passTime(2 * HOUR);
  for (const game of games) expect(await game.result()).toMatchObject({ net: String(STAKE) });
  expect(await town.gains(...players)).toEqual(players.map(() => STAKE));
});

test('a host that could pay for a start, but not for a stalled ending, starts no game', async ({
  town,
}) => {
  const { host, players } = await town.people(5);
  await town.callToken(host, 'approve', [town.deployment.escrow, MaxUint256]);
  await town.setEth(host, TOO_LITTLE_GAS * parseUnits('1', 'gwei'));
  const serving = await host.serve();
  const tap = await town.wiretap(serving.url);
  const games = players.map((player) => player.play(tap.url));

  // It may turn the players away, or seat them and hold the start back.
  const turnedAway = () => games.filter((game) => game.hasEnded()).length;
  await until(() => countOf(tap, 'Stake') + turnedAway() >= 5);
  const said = () => [serving, ...games].map(({ output }) => output.stderr).join('');
  await until(async () => said().includes('short of') || (await town.events('Started'))[0]);
  const height = await town.height();
  await until(async () => (await town.height()) > height + 5);

  expect((await town.transactionsOf(host)).flatMap(({ call }) => call ?? [])).toEqual([]);
  expect(said()).toContain('short of');
});

test('deploy works, though it takes more gas than Osaka lets a transaction have', async ({
  town,
}) => {
  const [deployed, ...others] = await town.transactionsOf(town.bank);
  expect([deployed.failed, others]).toEqual([false, []]);
  expect(deployed.gasUsed).toBeGreaterThan(2n * OSAKA_GAS_CAP);
  expect(await town.pktOf(town.bank.address)).toBe(10n ** 27n);
});
