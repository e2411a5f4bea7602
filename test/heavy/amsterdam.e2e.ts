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

const test = base.extend({
  town: async ({ townOn }, use) => {
    const town = townOn(await startHardhat());
    await town.deploy();
    await use(town);
  },
});

const countOf = (tap, kind) =>
  new Set(tap.requests.filter((each) => kindOf(each) === kind).map(({ message }) => message)).size;

/** Waits for this many events, unless a transaction of the senders' fails first. */
async function expectEvents(town, name, count, senders) {
  const failures = async () => (await town.transactionsOf(...senders)).filter((t) => t.failed);
  await until(async () => (await town.events(name)).length >= count || (await failures())[0]);
  expect((await failures()).map(({ call, gasUsed }) => `${call}, at ${gasUsed} gas`)).toEqual([]);
}

test('when a player leaves, the host and the other players lose nothing', async ({ town }) => {
  const { host, players } = await town.people(5);
  const [leaver, ...stayers] = players;
  const { invite, url } = await host.serve();
  const leaving = leaver.playUpToReveal(invite);
  const staying = stayers.map((player) => player.play(invite));
  await leaving.says('Approve reveal?');
  await leaving.kill();
  const [{ session }] = await town.events('Started');
  await untilHostHolds(4, url, session);

  // The others sleep, so that every call is the host's, and none of its calls can lose a race.
  for (const { child } of staying) child.kill('SIGSTOP');
  await town.passTime(HOUR / 3 + 60);
  await expectEvents(town, 'Revealed', 5, [host]);
  await town.passTime(HOUR);
  await expectEvents(town, 'Expired', 1, [host]);
  for (const { child } of staying) child.kill('SIGCONT');

  const share = STAKE / 4n;
  expect(await town.gains(host, leaver)).toEqual([0n, -STAKE]);
  expect(await town.gains(...stayers)).toEqual(stayers.map(() => share));
  for (const game of staying) expect(await game.result()).toMatchObject({ net: String(share) });

  const calls = (await town.transactionsOf(host)).filter(({ call }) => call);
  expect(calls.map(({ call }) => call)).toEqual(['start', ...Array(5).fill('reveal'), 'expire']);
  expect(calls.reduce((sum, { gasUsed }) => sum + gasUsed, 0n)).toBeGreaterThan(TOO_LITTLE_GAS);
});

test('when the host leaves, each player’s own reveal succeeds on-chain', async ({ town }) => {
  const { host, players } = await town.people(5);
  const serving = await host.serve();
  const tap = await town.wiretap(serving.url);
  tap.onRequest = (request, pass) => kindOf(request) === 'Reveal' || pass();
  const games = players.map((player) => player.play(tap.url));
  await until(() => countOf(tap, 'Reveal') === 5);
  await serving.kill();

  await town.passTime(HOUR / 2 + 60);
  await expectEvents(town, 'Revealed', 5, players);
  for (const player of players) {
    expect(await town.transactionsOf(player)).toMatchObject([{ call: 'reveal' }]);
  }

  await town.passTime(HOUR);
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
