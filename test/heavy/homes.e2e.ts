import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { CleanUps } from '#electron/support/clean-ups';
import { DEFAULT_STAKE } from '#shared/party/rules';
import { startCli } from '#test/support/cli';
import { startDht } from '#test/support/dht';
import { startInternet, whyNoHomes, type Router } from './support/homes';

const startLoopback = async () => ({ ...(await startDht()), addHome: async () => [] });

const test = base.extend({
  start: [{ network: startInternet }, { option: true }],
  /** Runs a command in a new home, on an empty data folder, with no password. */
  inNewHome: async ({ start }, use) => {
    const cleanUps = new CleanUps();
    const folder = mkdtempSync(join(tmpdir(), 'hongbao-homes-'));
    cleanUps.add(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
    const { bootstrap, addHome, stop } = await start.network();
    cleanUps.add(stop);
    await use(async (args: string[], router?: Router) => {
      const flags = ['--datadir', mkdtempSync(join(folder, 'data-')), '--bootstrap', bootstrap];
      const within = await addHome(router);
      const command = startCli([...flags, '--json', '--yes', ...args], { input: '', within });
      cleanUps.add(() => (command.child.kill('SIGKILL'), command.done));
      return command;
    });
    await cleanUps.run();
  },
});

async function inviteOf({ output, child }) {
  await expect.poll(() => output.stdout.endsWith('}\n') || child.exitCode !== null).toBe(true);
  expect(output.stdout, output.stderr).not.toBe('');
  return JSON.parse(output.stdout).invite;
}

async function resultOf({ done }) {
  const { status, stdout, stderr } = await done;
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The host takes the fifth seat. */
async function expectWholeGame(inNewHome) {
  const host = await inNewHome(['party', '--practice']);
  const invite = await inviteOf(host);
  const guests = [];
  while (guests.length < 4) guests.push(await inNewHome(['game', 'play', invite]));

  const [, ...results] = await Promise.all([host, ...guests].map(resultOf));
  const [{ session, payouts, transaction }] = results;
  expect(transaction).toMatch(/^0x[0-9a-f]{64}$/);
  expect(new Set(results.map(({ seat }) => seat)).size).toBe(4);
  for (const result of results) {
    const net = String(BigInt(payouts[result.seat]) - DEFAULT_STAKE);
    expect(result).toMatchObject({ outcome: 'settled', findings: [], session, transaction, net });
  }
}

test.describe('behind routers', () => {
  const obstacle = whyNoHomes();
  test.skip(obstacle !== undefined, obstacle);

  test('five empty data folders in five homes finish a game from one invite', ({ inNewHome }) =>
    expectWholeGame(inNewHome));

  test('two routers that cannot be joined are named, with the remedy', async ({ inNewHome }) => {
    const invite = await inviteOf(await inNewHome(['party', '--practice'], 'fully-random'));
    const guest = await inNewHome(['game', 'play', invite], 'fully-random');
    expect(await guest.done).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/your router and theirs cannot be joined.*another network/),
    });
  });

  test('guests take turns to get through to a host on mobile data', async ({ inNewHome }) => {
    const host = await inNewHome(['party', '--practice', '--bots', '2'], 'fully-random');
    const play = ['game', 'play', await inviteOf(host)];
    const results = await Promise.all([await inNewHome(play), await inNewHome(play)].map(resultOf));
    expect(results).toMatchObject([{ outcome: 'settled' }, { session: results[0].session }]);
  });
});

test.describe('on loopback', () => {
  test.use({ start: { network: startLoopback } });

  test('five empty data folders finish a game from one invite', ({ inNewHome }) =>
    expectWholeGame(inNewHome));
});
