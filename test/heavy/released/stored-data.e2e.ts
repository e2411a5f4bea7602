import { join } from 'node:path';
import { parseEther, verifyMessage } from 'ethers';
import { verifyTranscript } from '#shared/game/verifier';
import { expect } from '#test/e2e/support/app';
import { transcriptAt } from '../support/ask-host';
import { TODAY } from '../support/builds';
import {
  IDLE_MINUTES,
  LANDLORD,
  NETWORK,
  ORIGIN,
  PLAN,
  VAULT_PASSWORD,
  WINDOW,
  clefOf,
} from './belongings';
import { LISTINGS, test } from './legacy';
import { STORED_BY, filesBelow, isAmong, releasedSourcesThatStore } from './stored-formats';
import { losses } from './subset';

async function expectListings(desk, lines, { listings }, varies = undefined) {
  for (const line of lines) {
    expect(losses(listings[line], await desk.run(...line.split(' ')), varies), line).toEqual([]);
  }
}

async function expectSecretsOpen(desk, { words, phraseId, old }) {
  expect(JSON.stringify(await desk.run('account', 'phrase', 'show', phraseId))).toContain(words);
  const { signature } = await desk.run('sign', 'message', 'still mine', '--from', old);
  expect(verifyMessage('still mine', signature)).toBe(old);
}

/** Today's `serve`, on the released host's folder, at the address that the players know. */
async function resumeHost({ town, host, tap, lostCalls, played }) {
  const serving = await host.using({ build: TODAY }).serve();
  tap.target = serving.url;
  const finished = verifyTranscript(await transcriptAt(tap.url, played.session));
  expect(finished.verdict.payouts.map(String)).toEqual(played.payouts);

  const calls = lostCalls.map(({ nonce, data }) => ({ nonce, data, failed: false }));
  await expect
    .poll(async () => (await town.transactionsOf(host)).slice(-calls.length))
    .toMatchObject(calls.sort((a, b) => a.nonce - b.nonce));
  return serving;
}

async function expectPaymentLists(app, { town, user }) {
  await app.goTo('Payments');
  const panel = (name) => app.page.getByRole('region', { name });
  await expect(app.button(`Pay ${LANDLORD.name}`)).toBeVisible();
  await expect(panel('Balances').getByRole('listitem')).toHaveText([/PKT/, /ETH/, /^5 USD/]);
  expect(await app.call('contacts')).toMatchObject([LANDLORD]);
  const { networks, current } = await app.call('listNetworks');
  expect(networks.map(({ name }) => name)).toContain(NETWORK.name);
  const account = { address: user.address };
  expect(await app.call('allowances', { networkId: current.id, account })).toMatchObject([
    { escrow: town.deployment.escrow },
  ]);
}

function expectNothingSetAside({ town }, ...desks) {
  const files = desks.flatMap(({ dataFolder }) => filesBelow(dataFolder));
  expect(files.filter((file) => file.includes('.damaged'))).toEqual([]);
  const said = town.commands.flatMap(({ output }) => output.stderr.split('\n'));
  expect(said.filter((line) => /damaged|unreadable|newer Hongbao/.test(line))).toEqual([]);
}

test('the released folders and backup hold every format that the release can store', async ({
  legacy: { user, host, keyFolder, backup },
}) => {
  expect(Object.keys(STORED_BY).sort()).toEqual(releasedSourcesThatStore());
  const { keys, phrases, sections } = await user.run('backup', 'check', backup, '--all');
  const folders = { user: user.dataFolder, host: host.dataFolder, keys: keyFolder };
  const held = [
    ...Object.entries(folders).flatMap(([name, path]) =>
      filesBelow(path).map((f) => join(name, f)),
    ),
    ...Object.entries({ keys, phrases, ...sections }).flatMap(([name, count]) =>
      count > 0 ? `backup/${name}` : [],
    ),
  ];
  const expected = Object.values(STORED_BY).flat();
  expect(expected.filter((pattern) => !isAmong(held, pattern))).toEqual([]);
});

test('a released data folder opens whole, and its game finishes in the app', async ({ legacy }) => {
  const { town, tap, networkId, practised, played } = legacy;
  const user = legacy.user.using({ build: TODAY });
  const account = { address: user.address };

  await test.step('the commands list and open all that they did', async () => {
    await expectListings(user, Object.values(LISTINGS).flat(), legacy);
    await expectSecretsOpen(user, legacy);
  });
  await resumeHost(legacy);
  const app = await user.launch();

  await test.step('the game finishes', async () => {
    await town.expectPaidAfter(async () => {
      await app.answer('Reveal your secret', 'Approve reveal');
      await app.givePassword('Reveal your secret');
    });
    await app.goTo('History');
    const games = app.page.getByRole('list', { name: 'Games', exact: true }).getByRole('listitem');
    await expect(games).toHaveCount(3);
    await expect.poll(() => app.call('liveGames')).toEqual([]);
  });

  await test.step('the payment that the node lost is sent again', async () => {
    await expectPaymentLists(app, legacy);
    const activity = app.page.getByRole('region', { name: 'Activity' }).getByRole('listitem');
    await expect(activity.filter({ hasText: LANDLORD.name })).toHaveText([
      /2 ETH.*Confirmed/,
      /1 ETH.*Confirmed/,
    ]);
    expect((await town.transactionsOf(user)).at(-1).hash).toBe(legacy.lostPayment.hash);
    expect(BigInt(await town.node.rpc('eth_getBalance', LANDLORD.address, 'latest'))).toBe(
      parseEther('3'),
    );
  });

  await test.step('every setting is as it was left', async () => {
    expect(await app.page.evaluate(() => [innerWidth, innerHeight])).toEqual(WINDOW);
    expect((await app.call('listAccounts')).current).toMatchObject(account);
    expect((await app.call('listNetworks')).current.id).toBe(networkId);
    expect(await app.call('listHosts')).toEqual([tap.url]);
    expect(await app.call('idleLockMinutes')).toBe(IDLE_MINUTES);
    expect(await app.call('keyFolder')).toMatchObject({ toImport: [], problems: [] });
    expect(await app.call('backupState')).toMatchObject({ secrets: 4, notBackedUp: 0 });
    expect((await app.call('hosting')).setup).toMatchObject({ account, plan: PLAN });

    const { net } = await app.call('game', legacy.listings['game list'][0].id);
    const lost = -(net + BigInt(played.net));
    expect(await app.call('lossLimit')).toEqual({
      limit: parseEther('75'),
      used: lost > 0n ? lost : 0n,
    });
  });

  await test.step('the signer has its vault, rules, selectors and log', async () => {
    await app.call('lockAllKeys');
    await app.call('openVault', { password: VAULT_PASSWORD, remember: false });
    expect((await app.call('signerStatus')).settings).toMatchObject({ origins: [ORIGIN] });
    const { passwords } = await app.call('signerSecrets');
    expect(passwords).toContainEqual({ address: legacy.old, where: 'keychain' });
    const clef = await clefOf(app, user.address);
    expect(verifyMessage('number 2', (await clef.signText('number 2')).result)).toBe(user.address);
    expect(await clef.signCall()).toHaveProperty('result.raw');
    await user.run('signer', 'audit');
  });

  await test.step('the practice network has its past', async () => {
    await app.call('selectNetwork', 'practice');
    const [pkt] = await app.call('balances', user.address);
    expect(pkt.amount).toBe(parseEther('1000') + BigInt(practised.net));
  });

  expect((await app.call('appInfo')).reports).toEqual([]);
  await app.quit();
  expect(await user.run('account', 'recover', legacy.deleted)).toMatchObject({
    address: legacy.deleted,
  });
  expectNothingSetAside(legacy, user, legacy.host);
});

test('a released backup is restored whole, and its game finishes', async ({ legacy }) => {
  const { town, user, session, networkId } = legacy;
  const heir = town.desk('heir', { env: user.env });
  expect(await heir.run('backup', 'restore', legacy.backup)).toMatchObject({ warnings: [] });
  // Key files are now in another folder.
  await expectListings(heir, LISTINGS.inBackup, legacy, /^\.\d+\.(url|path)$/);
  await expectSecretsOpen(heir, legacy);

  await resumeHost(legacy);
  await town.expectPaidAfter(async () => {
    expect(await heir.run('game', 'resume')).toMatchObject([{ session, outcome: 'settled' }]);
  });

  const app = await heir.launch();
  await app.call('selectNetwork', networkId);
  await app.call('selectAccount', { address: user.address });
  await expectPaymentLists(app, legacy);
  expect((await app.call('appInfo')).reports).toEqual([]);
  await app.quit();
  expectNothingSetAside(legacy, heir, legacy.host);
});
