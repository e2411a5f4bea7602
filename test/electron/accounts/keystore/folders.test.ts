import { join } from 'node:path';
import { getAddress } from 'ethers';
import { expect, it } from 'vitest';
import { findGethKeyFolders } from '#electron/accounts/keystore/geth-folders';
import { temporaryFolder } from '#test/support/folders';
import { fillKeyFolder } from '#test/support/key-files';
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
  const began = Date.now();
  const deleted = await deletedKeys.delete(account, 'pw');
  expect([keystore.wallets(), contentsOf(keystore.folder)]).toEqual([[], {}]);
  expect(wallet.status().state).toBe('locked');
  expect(await deletedKeys.list()).toEqual([deleted]);
  expect(Date.parse(deleted.deletedAt)).toSatisfy((time) => began <= time && time <= Date.now());

  await expect(deletedKeys.recover(`../${deleted.name}`)).rejects.toThrow('no such');
  await deletedKeys.recover(deleted.name);
  expect(Object.values(contentsOf(keystore.folder))).toEqual(before);
  expect(await deletedKeys.list()).toEqual([]);
});

it('switches folder in one step, so that no listener later sees it half read', async () => {
  const { keystore } = await startKeys();
  await keystore.create('pw');
  const other = temporaryFolder();
  fillKeyFolder(other, 1000);
  const ends = ['00000001', '000003e8'].map((digits) => getAddress(digits.padStart(40, 'a')));
  const seen = new Set();
  keystore.events.subscribe(
    () =>
      void Promise.resolve().then(() =>
        seen.add(ends.flatMap((address) => keystore.filesOf(address)).length),
      ),
  );
  await keystore.useFolder(other);
  expect([[...seen], keystore.wallets().length]).toEqual([[2], 1000]);

  await expect(keystore.useFolder(saveFile('a file'))).rejects.toThrow('not a folder');
  expect([keystore.folder, await keystore.choice.remembered()]).toEqual([other, other]);
});

it('opens no other folder on the fallback runtime, not even a remembered one', async () => {
  const outside = temporaryFolder();
  saveFile(cheapKeyFile('pw').text, 'key', outside);
  const { dataFolder, keystore: trusted } = await startKeys();
  await trusted.useFolder(outside);

  const { keystore } = await startKeys({ dataFolder, onFallbackRuntime: true });
  await expect(keystore.useFolder(outside)).rejects.toMatchObject({ code: 'forbidden' });
  expect([keystore.folder, keystore.wallets()]).toEqual([join(dataFolder, 'keystore'), []]);
  await expect(startKeys({ keyFolder: outside, onFallbackRuntime: true })).rejects.toThrow(
    'play money',
  );
});
