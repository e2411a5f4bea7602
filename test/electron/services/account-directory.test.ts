import { join } from 'node:path';
import { expect, it } from 'vitest';
import { CurrentAccount } from '#electron/accounts/current-account';
import { AccountDirectory } from '#electron/services/account-directory';
import { createBackupService } from '#electron/services/backup';
import { temporaryFolder } from '#test/support/folders';
import { fillKeyFolder } from '#test/support/key-files';
import { startKeys } from '#test/support/keys';

async function withFiles(count) {
  const dataFolder = temporaryFolder();
  fillKeyFolder(join(dataFolder, 'keystore'), count);
  const keys = await startKeys({ dataFolder });
  const current = new CurrentAccount(dataFolder);
  return { ...keys, current, directory: new AccountDirectory(keys, current) };
}

it('sends a window the current, named and watched accounts of a long list, and pages the rest', async () => {
  const { keystore, labels, watchOnly, current, directory } = await withFiles(300);
  const all = keystore.wallets().map(({ account }) => account.address);
  const watched = `0x${'1'.repeat(40)}`;
  await current.set({ address: all[250] });
  await labels.set(all[299], 'Savings');
  await watchOnly.add([{ address: watched }]);
  const addressesOf = ({ accounts }) => accounts.map(({ address }) => address);

  const overview = await directory.overview();
  expect(addressesOf(overview)).toEqual([...all.slice(0, 200), all[250], all[299], watched]);
  expect(overview.current.address).toBe(all[250]);
  const page = await directory.page({ search: '', offset: 290, limit: 5 });
  expect([addressesOf(page), page.total]).toEqual([all.slice(290, 295), 301]);
  const found = await directory.page({ search: ' SAVI', offset: 0, limit: 5 });
  expect([addressesOf(found), found.matches]).toEqual([[all[299]], 1]);
});

it('shows a key as backed up from its backup until its password changes', async () => {
  const keys = await withFiles(0);
  const isBackedUp = async () => (await keys.directory.overview()).current.keyFile.isBackedUp;
  const account = await keys.keystore.create('pw');
  expect(await isBackedUp()).toBe(false);
  await createBackupService({ ...keys, keys }).create(join(temporaryFolder(), 'b.zip'), 'pw');
  expect(await isBackedUp()).toBe(true);
  await keys.keystore.changePassword(account, 'pw', 'new');
  expect(await isBackedUp()).toBe(false);
});
