import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Wallet } from 'ethers';
import { strFromU8, unzipSync } from 'fflate';
import { verifyTranscript } from '#shared/game/verifier';
import { cheapKeyFile } from '#test/support/key-files';
import { expect, test } from './support/app';
import { cardOf, dialogOf, submit, twice } from './support/keys';

const KEY_PASSWORD = 'an old password from 2016';
const BACKUP_PASSWORD = 'a password for the zip';

/** Plays a whole practice game with a locked key, and gives its verified transcript. */
async function play(app, file) {
  await app.getPlayMoney();
  await app.takeSeat();
  await app.answer('Allow a budget', 'Allow budget');
  const prompt = await app.prompt('Allow a budget');
  await prompt.getByLabel('Password').fill(KEY_PASSWORD);
  await prompt.getByRole('checkbox').check();
  await prompt.getByRole('button', { name: 'Continue' }).click();
  await app.answer('Stake 10 PKT', 'Approve stake');
  await app.answer('Reveal your secret', 'Approve reveal');
  await app.button('Open the red packet').click();
  return exportTranscript(app, file);
}

async function exportTranscript(app, file) {
  await app.chooseFile(file);
  await app.button('Export transcript').click();
  await expect(app.page.getByText(`Saved to ${file}`)).toBeVisible();
  return readFileSync(file, 'utf8').trim();
}

test('import, play, back up, wipe, restore, sign', async ({ launch, scratch }) => {
  const key = cheapKeyFile(KEY_PASSWORD);
  const [keyFile, zip] = [join(scratch, 'wallet.txt'), join(scratch, 'backup.zip')];
  writeFileSync(keyFile, `\ufeff${key.text}\r\n`, 'utf16le');
  let app = await launch();

  await app.button('Import').click();
  await app.chooseFile(keyFile);
  await app.button('Choose a file').click();
  await submit(app, { 'Its password': 'not it', Name: 'Grandma' }, 'Import account');
  await expect(dialogOf(app)).toContainText('wrong password');
  await submit(app, { 'Its password': KEY_PASSWORD }, 'Import account');
  await expect(app.page.getByText(`Imported ${key.address}.`)).toBeVisible();
  await expect(cardOf(app)).toContainText('Not backed up');
  const played = await play(app, join(scratch, 'played.txt'));

  await test.step('a transcript does not take a key file’s place', async () => {
    const before = readFileSync(keyFile);
    await app.chooseFile(keyFile);
    await app.button('Export transcript').click();
    await expect(app.page.getByRole('alert')).toContainText('holds a key');
    expect(readFileSync(keyFile)).toEqual(before);
  });

  await test.step('back up', async () => {
    await app.goTo('Accounts');
    await app.button('Back up').click();
    await expect(app.page.getByText('1 key not backed up')).toBeVisible();
    await app.chooseFile(zip);
    await app.button('Make a backup').click();
    await app.review('backup-create');
    await submit(app, twice('Backup password', BACKUP_PASSWORD), 'Save backup');
    await expect(app.page.getByText(/Saved 1 key file, account names.*1 game/)).toBeVisible();
    await expect(app.page.getByText('Every key is backed up')).toBeVisible();
    await app.review('backup');

    const files = Object.entries(unzipSync(readFileSync(zip)));
    const [, copy] = files.find(([name]) => name.startsWith('keystore/'));
    const opened = await Wallet.fromEncryptedJson(strFromU8(copy), KEY_PASSWORD);
    expect(opened.privateKey).toBe(key.privateKey);
  });

  await test.step('test the backup', async () => {
    await app.button('Test my backup').click();
    await submit(app, { 'Backup password': BACKUP_PASSWORD }, 'Test');
    await expect(dialogOf(app)).toContainText('0 of 1 key decrypted');
    await app.review('backup-test');
    await submit(app, { 'Another password': KEY_PASSWORD }, 'Try it');
    await expect(dialogOf(app)).toContainText('This backup works');
  });

  await app.quit();
  for (const path of [app.dataFolder, keyFile]) rmSync(path, { recursive: true, maxRetries: 5 });
  app = await launch();

  await test.step('restore', async () => {
    const cut = join(scratch, 'cut.zip');
    writeFileSync(cut, readFileSync(zip).subarray(0, 500));
    await app.chooseFile(cut);
    await app.button('Restore a backup').click();
    await expect(app.page.getByRole('alert')).toContainText('The backup is damaged');
    await app.chooseFile(zip);
    await app.button('Restore a backup').click();
    await submit(app, { 'Backup password': 'not it' }, 'Restore');
    await expect(dialogOf(app)).toContainText('wrong password');
    await dialogOf(app).getByText('I forgot the backup password').click();
    await app.review('backup-restore');
    await submit(app, { 'Backup password': BACKUP_PASSWORD }, 'Restore');
    await expect(app.page.getByText(/Restored 1 key file, account names.*1 game/)).toBeVisible();
    await expect(cardOf(app)).toContainText(`Grandma${key.address}`);
    await expect(cardOf(app)).not.toContainText('Not backed up');

    await app.goTo('History');
    await app.button(/Settled/).click();
    expect(await exportTranscript(app, join(scratch, 'restored.txt'))).toBe(played);
  });

  await app.goTo('Accounts');
  const again = await play(app, join(scratch, 'again.txt'));
  expect(again).not.toBe(played);
  expect(verifyTranscript(again).game.seats.map(({ player }) => player)).toContain(key.address);
});
