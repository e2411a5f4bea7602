import { join } from 'node:path';
import { expect, it } from 'vitest';
import { findGethKeyFolders } from '#electron/accounts/keystore/geth-folders';
import { temporaryFolder } from '#test/support/folders';
import { cheapKeyFile, contentsOf, saveFile, startKeys } from '#test/support/keys';

it("finds geth's key folders that hold keys, those of test networks too", async () => {
  const home = temporaryFolder();
  const paths = ['.ethereum/keystore', '.ethereum/sepolia/keystore'].map((path) =>
    join(home, path),
  );
  for (const path of paths) saveFile(cheapKeyFile('pw').text, 'key', path);
  saveFile('junk', 'junk', join(home, 'Library/Ethereum/keystore'));
  saveFile('not a folder', 'history', join(home, '.ethereum'));
  expect(await findGethKeyFolders(home)).toEqual(paths.map((path) => ({ path, keyFiles: 1 })));
});

it('deletes only with the password, and recovers the very same file', async () => {
  const { keystore, deletedKeys } = await startKeys();
  const account = await keystore.create('pw');
  const before = Object.values(contentsOf(keystore.folder));
  await expect(deletedKeys.delete(account, 'no')).rejects.toThrow('wrong password');

  await keystore.unlock(account, 'pw');
  const wallet = keystore.find(account);
  const deleted = await deletedKeys.delete(account, 'pw');
  expect([keystore.wallets(), contentsOf(keystore.folder)]).toEqual([[], {}]);
  expect(wallet.status().state).toBe('locked');
  expect(await deletedKeys.list()).toEqual([deleted]);
  expect(Date.parse(deleted.deletedAt)).toBeLessThanOrEqual(Date.now());

  await expect(deletedKeys.recover(`../${deleted.name}`)).rejects.toThrow('no such');
  await deletedKeys.recover(deleted.name);
  expect(Object.values(contentsOf(keystore.folder))).toEqual(before);
  expect(await deletedKeys.list()).toEqual([]);
});
