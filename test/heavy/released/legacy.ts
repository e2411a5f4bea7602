import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { MaxUint256 } from 'ethers';
import { startNode } from '#test/support/faulty-node';
import { noKeyring, privateSession, startKeyring } from '#test/support/keyring';
import { HOUR, until } from '#test/support/world/world';
import { untilHostHolds } from '../support/ask-host';
import { RELEASED } from '../support/builds';
import { Town, test as base } from '../support/town';
import { NETWORK, gatherAccounts, loseTransactions, useTheApp } from './belongings';

/** Commands that only read. Today's must print all that the released ones did. */
export const LISTINGS = {
  inBackup: ['account list', 'account phrase list', 'device list', 'network list', 'game list'],
  inFolderOnly: ['account deleted', 'account folder', 'game limit', 'signer audit'],
};

async function startKeychain(town) {
  if (noKeyring) throw new Error('This test needs dbus-daemon and gnome-keyring-daemon.');
  const env = privateSession(town.folder);
  const keyring = await startKeyring(env);
  town.defer(keyring.stop);
  await until(keyring.isReady);
  return env;
}

/** The host holds four Reveals, the user has yet to give theirs, and the other players are gone. */
async function interruptGame(town, user, others, tap) {
  const mine = user.play(tap.url, { answers: ['y'] });
  const theirs = others.map((player) => player.play(tap.url));
  await mine.says('Approve reveal?');
  await mine.kill();
  const { session } = (await town.events('Started')).at(-1);
  await untilHostHolds(4, tap.url, session);
  await Promise.all(theirs.map((game) => game.kill()));
  return session;
}

/**
 * The game stalls, and the node loses the reveals that the host sends. Then the stall is undone, so
 * that nothing but the host's own record of them could bring them to the chain.
 */
async function loseHostCalls(town, serving, proxy) {
  const lost = loseTransactions(proxy);
  const before = await town.node.rpc('evm_snapshot');
  await town.passTime(HOUR / 3 + 60);
  await until(() => lost.length === 5);
  await serving.kill();
  await town.node.rpc('evm_revert', before);
  return lost;
}

/** A practice network that ends abruptly leaves a file that says it is running. */
async function crashPractice(town, user) {
  const playing = user
    .using({ env: { ...user.env, TMPDIR: town.folder } })
    .start(['game', 'play', '--practice', '--throwaway'], { answers: [] });
  await playing.says('[y/N]');
  await playing.kill();
  const practice = join(user.dataFolder, 'practice');
  await until(() => !execFileSync('ps', ['-axww', '-o', 'args=']).includes(practice));
}

async function makeLegacy(town) {
  const released = { build: RELEASED };
  const [userProxy, hostProxy] = [await town.proxy(), await town.proxy()];
  const user = town.desk('user', { ...released, env: await startKeychain(town), node: [] });
  const [accounts] = await Promise.all([gatherAccounts(town, user), town.deploy(released)]);
  const { host, players } = await town.people(4, released);
  await town.fund(user);
  await town.callToken(user, 'approve', [town.deployment.escrow, MaxUint256]);

  const naming = ['--name', NETWORK.name, '--explorer', NETWORK.explorer];
  await user.run('network', 'add', `${userProxy.url}/v3/an-api-key`, ...naming);
  await user.run('game', 'limit', '75');
  const practised = await user.run('game', 'play', '--practice', '--from', user.address);

  const serving = await host.using({ node: ['--rpc', hostProxy.url] }).serve();
  const tap = await town.wiretap(serving.url);
  const games = [user, ...players].map((player) => player.play(tap.url));
  const [played] = await Promise.all(games.map((game) => game.result()));
  const invite = serving.invite.replace(new URL(serving.url).port, new URL(tap.url).port);
  const paid = await useTheApp(town, user, { ...accounts, proxy: userProxy, invite });

  const session = await interruptGame(town, user, players, tap);
  const lostCalls = await loseHostCalls(town, serving, hostProxy);
  await crashPractice(town, user);
  userProxy.fault = undefined;

  const backup = join(town.folder, 'backup.zip');
  await user.run('backup', 'create', backup);
  const listings = {};
  for (const line of Object.values(LISTINGS).flat())
    listings[line] = await user.run(...line.split(' '));
  const history = { practised, played, session, lostCalls };
  return { town, user, host, players, tap, backup, listings, ...accounts, ...paid, ...history };
}

/** Gives the function that puts the chain and these folders back as they are now. */
async function keep(town, folders) {
  const copy = (from, to) => {
    rmSync(to, { recursive: true, force: true, maxRetries: 5 });
    execFileSync('cp', ['-a', from, to]);
  };
  for (const folder of folders) copy(folder, `${folder}.kept`);
  let snapshot = await town.node.rpc('evm_snapshot');
  return async () => {
    for (const folder of folders) copy(`${folder}.kept`, folder);
    await town.node.rpc('evm_revert', snapshot);
    snapshot = await town.node.rpc('evm_snapshot');
  };
}

export const test = base.extend({
  made: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const town = new Town(await startNode());
      try {
        const legacy = await makeLegacy(town);
        const folders = [legacy.user.dataFolder, legacy.host.dataFolder, legacy.keyFolder];
        await use({ legacy, putBack: await keep(town, folders) });
      } finally {
        await town.stop();
      }
    },
    { scope: 'worker', timeout: 600_000 },
  ],
  /** All that the released build left behind, untouched by any other test. */
  legacy: async ({ made: { legacy, putBack } }, use, testInfo) => {
    await putBack();
    const stop = legacy.town.mark();
    await use(legacy);
    await legacy.town.attachTo(testInfo);
    await stop();
  },
});
