import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HDNodeWallet, Wallet, getAddress } from 'ethers';
import { shorten } from '#shared/text';
import { cheapKeyFile, fillKeyFolder } from '#test/support/key-files';
import { PASSWORD, expect, test } from './support/app';
import { cardOf, dialogOf, drop, paste, pick, rowsOf, submit, twice } from './support/keys';

const addressOn = (app) => cardOf(app).locator('code').first();
const wordsIn = (app) => dialogOf(app).locator('.phrase-words li');
const close = (app) => app.button('Close').click();

async function manage(app, item) {
  await app.button('Manage').click();
  await pick(app, item);
}

test('accounts are made in every way, and looked after', async ({ launch, scratch }) => {
  const app = await launch();
  const { page } = app;
  const [card, dialog] = [cardOf(app), dialogOf(app)];
  let words;
  const nodeAt = (path) => HDNodeWallet.fromPhrase(words.join(' '), '', path);
  const openPhrase = async (item) => {
    await app.button(/^Open the phrase/).click();
    await pick(app, item);
  };

  await test.step('a phrase is saved only once it has been confirmed', async () => {
    await app.button('Create with a recovery phrase').click();
    await submit(app, { Name: 'Paper', ...twice() }, 'Show my words');
    await expect(wordsIn(app)).toHaveCount(12);
    words = await wordsIn(app).allTextContents();
    await app.review('phrase-words');
    await app.button('I have written them down').click();
    const asked = await dialog.locator('label').allTextContents();
    const answers = Object.fromEntries(asked.map((label) => [label, words[label.slice(5) - 1]]));
    await submit(app, { ...answers, [asked[0]]: 'wrong' }, 'Create wallet');
    await expect(dialog).toContainText('so nothing was saved');
    await app.review('phrase-confirm');
    await submit(app, answers, 'Create wallet');
    await expect(addressOn(app)).toHaveText(nodeAt("m/44'/60'/0'/0/0").address);
  });

  await test.step('any path is pinned, used accounts are found, and the xpub is given', async () => {
    const used = nodeAt("m/44'/60'/2'/0/0").address;
    await page.evaluate((address) => window.wallet.getPlayMoney(address), used);
    await openPhrase('Derive accounts');
    await submit(app, { Password: PASSWORD }, 'Show accounts');
    await app.button('Find used accounts').click();
    await expect(dialog).toContainText('Pinned 1 account');
    await app.review('phrase-derive');
    await dialog.getByLabel('Any path').check();
    await submit(app, { 'Derivation path': '44h/1h/0h/7' }, 'Show its account');
    await app.button("Pin m/44'/1'/0'/7").click();
    await expect(dialog.getByText('Pinned', { exact: true })).toBeVisible();
    await close(app);
    const pinned = [used, nodeAt("m/44'/1'/0'/7").address].map(shorten);
    await expect(rowsOf(app)).toContainText(['Paper', ...pinned]);

    await openPhrase('Extended public key');
    await submit(app, { Password: PASSWORD }, 'Show the xpub');
    await expect(dialog).toContainText(nodeAt("m/44'/60'/0'").neuter().extendedKey);
    await close(app);
    await openPhrase('Write the words down');
    await submit(app, { Password: PASSWORD }, 'Show the words');
    await expect(wordsIn(app)).toHaveText(words);
    await close(app);
  });

  await test.step('a vanity search shows its progress, is cancelled, and finds an address', async () => {
    await app.button('New account').click();
    await pick(app, 'Vanity address');
    await submit(app, { 'Starts with': 'cafecafe88', ...twice() }, 'Start searching');
    await expect(dialog).toContainText(/Average wait\s*[\d,]+ days/);
    await app.review('vanity-search');
    await app.button('Cancel').click();
    await submit(app, { 'Starts with': '8', 'Ends with': '8' }, 'Start searching');
    await expect(dialog).toBeHidden();
    await expect(addressOn(app)).toHaveText(/^0x8.*8$/);

    await app.button('New account').click();
    await pick(app, 'ICAP address');
    await submit(app, { Name: 'Bank', ...twice() }, 'Create account');
    const [icap] = /XE\w{32}/.exec(await page.getByText('Its ICAP is').innerText());
    await expect(addressOn(app)).toHaveText(getAddress(icap));
  });

  await test.step('an unlock ends with sleep and with the screen lock', async () => {
    for (const event of ['suspend', 'lock-screen']) {
      await manage(app, 'Unlock for a time');
      await submit(app, { Password: PASSWORD }, 'Unlock');
      await expect(card).toContainText(/Locks in [45]:\d\d/);
      await app.inMain(({ powerMonitor }, name) => powerMonitor.emit(name), event);
      await expect(card.getByText('Locked', { exact: true })).toBeVisible();
    }
  });

  const address = await addressOn(app).innerText();
  await test.step('a key changes its password, and is exported as asked', async () => {
    await app.button('Manage').click();
    await app.review('manage');
    await pick(app, 'Change password');
    const changed = { 'Current password': PASSWORD, ...twice('New password', 'second password') };
    await submit(app, changed, 'Change password');
    await expect(page.getByText('The password is changed')).toBeVisible();

    const file = join(scratch, 'exported.json');
    await app.chooseFile(file);
    await manage(app, 'Export');
    await dialog.getByText('Encryption', { exact: true }).click();
    await dialog.getByLabel('Cost (n)').fill('2097152');
    await expect(dialog).toContainText('over the limit of 1 GiB');
    await app.review('export');
    await dialog.getByLabel('PBKDF2').check();
    const passwords = { 'Current password': 'second password', ...twice('New password') };
    await submit(app, { ...passwords, 'Rounds (c)': '1,000' }, 'Export key file');
    await expect(page.getByText(`Exported to ${file}`)).toBeVisible();
    const text = readFileSync(file, 'utf8');
    expect(JSON.parse(text).crypto).toMatchObject({ kdf: 'pbkdf2', kdfparams: { c: 1000 } });
    expect((await Wallet.fromEncryptedJson(text, PASSWORD)).address).toBe(address);
  });

  await test.step('a deleted key is recovered, and the idle time is stored', async () => {
    await manage(app, 'Delete');
    await submit(app, { Password: PASSWORD }, 'Delete key file');
    await expect(dialog).toContainText('wrong password');
    await submit(app, { Password: 'second password' }, 'Delete key file');
    await expect(rowsOf(app)).toHaveCount(4);
    await app.goTo('Settings');
    await page.getByLabel('5 minutes', { exact: true }).check();
    await app.button(/^Recover key file/).scrollIntoViewIfNeeded();
    await app.review('key-settings');
    await app.button(/^Recover key file/).click();
    await app.goTo('Accounts');
    await expect(addressOn(app)).toHaveText(address);
    const stored = readFileSync(join(app.dataFolder, 'locking.json'), 'utf8');
    expect(JSON.parse(stored)).toMatchObject({ idleMinutes: 5 });
  });
});

test('whatever people have is imported, and found in a long list', async ({ launch, scratch }) => {
  const keyFolder = join(scratch, 'data/keystore');
  const [dropped, foundry] = [cheapKeyFile('dropped'), cheapKeyFile('')];
  mkdirSync(keyFolder, { recursive: true });
  const nameless = JSON.stringify({ ...JSON.parse(foundry.text), address: undefined });
  writeFileSync(join(keyFolder, 'deployer'), nameless);
  const app = await launch();
  const { page } = app;
  const dialog = dialogOf(app);

  await test.step('a file that only lacks its address', async () => {
    await app.button('Import deployer').click();
    await submit(app, {}, 'Import account');
    await expect(addressOn(app)).toHaveText(foundry.address);
    await expect(page.getByText('With an empty password')).toBeVisible();
    await expect(app.button('Import deployer')).toBeHidden();
  });

  await test.step('a dropped file, after two that are refused', async () => {
    const before = readdirSync(keyFolder);
    await drop(app, 'film.mp4', Buffer.alloc(256 * 1024 + 1, 'x'));
    await expect(dialog).toContainText('limit of 256 KiB');
    await drop(app, 'cut.json', Buffer.from(dropped.text.slice(0, 200)));
    await expect(dialog).toContainText('damaged');
    await app.review('import');
    expect(readdirSync(keyFolder)).toEqual(before);
    await drop(app, 'wallet.json', Buffer.from(dropped.text));
    await submit(app, { 'Its password': 'dropped', Name: 'Twin' }, 'Import account');
    await expect(addressOn(app)).toHaveText(dropped.address);
  });

  await test.step('the same key again harms nothing, or becomes a second file', async () => {
    await paste(app, dropped.privateKey);
    await expect(dialog).toContainText('here already');
    await submit(app, twice(), 'Import account');
    await expect(page.getByText('was here already')).toBeVisible();
    await expect(rowsOf(app)).toHaveCount(2);

    await paste(app, dropped.privateKey);
    await dialog.getByLabel('add a second file').check();
    await app.review('import-answers');
    await submit(app, twice(), 'Import account');
    await expect(cardOf(app)).toContainText('2 key files hold this account');
    const [older] = readdirSync(keyFolder).filter((name) =>
      name.endsWith(dropped.address.slice(2).toLowerCase()),
    );
    await rowsOf(app).filter({ hasText: older }).getByRole('button', { name: 'Use' }).click();
    await expect(cardOf(app)).toContainText(older);
  });

  await test.step('a brain wallet by name, with its warning, and an xpub to watch', async () => {
    await app.button('Import').click();
    await dialog.getByLabel('Format').selectOption('Quorum passphrase');
    await submit(app, { 'Or paste it': 'testtesttest' }, 'Continue');
    await submit(app, { 'User id': 'ethereumjs-wallet', ...twice() }, 'Import account');
    await expect(addressOn(app)).toHaveText(/0x1b86ccc22e8f137f204a41a23033541242a48815/i);
    await expect(page.getByText('guessable')).toBeVisible();

    const node = HDNodeWallet.createRandom('', "m/44'/60'/0'");
    await paste(app, node.neuter().extendedKey);
    await submit(app, {}, 'Watch account');
    await expect(cardOf(app)).toContainText(`${node.derivePath('0/0').address}Watch-only`);
    await rowsOf(app).last().scrollIntoViewIfNeeded();
    await app.review('account-list');
    await manage(app, 'Stop watching');
    await expect(rowsOf(app)).toHaveCount(4);
  });

  await test.step('files copied into the folder arrive, and are searched', async () => {
    fillKeyFolder(keyFolder, 300);
    await expect(page.getByRole('heading', { name: 'All accounts 304' })).toBeVisible();
    await page.locator('.virtual-list').evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await expect(rowsOf(app).last()).toContainText(/0x1b86/i);
    await page.getByLabel('Search accounts').fill('twin');
    await expect(rowsOf(app)).toHaveText([/Twin/, /Twin/]);
    await page.getByLabel('Search accounts').fill('AA0000012C');
    await expect(rowsOf(app)).toHaveText([/012c/i]);
    await rowsOf(app).getByRole('button', { name: 'Use' }).click();
    await expect(addressOn(app)).toHaveText(/0000012c$/i);
  });
});
