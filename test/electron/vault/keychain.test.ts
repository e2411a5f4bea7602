import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { recentRequests } from '#electron/audit/reading';
import { VaultKeeper } from '#electron/vault/keeper';
import { RememberedPasswords } from '#electron/vault/remembered-passwords';
import { vaultPlace } from '#electron/vault/vault';
import { runCli } from '#test/support/cli';
import { temporaryFolder } from '#test/support/folders';
import { noKeyring, privateSession, startKeyring } from '#test/support/keyring';
import { cheapKeyFile, saveFile, startKeys } from '#test/support/keys';
import { COW, MASTER_PASSWORD, PASSWORD } from '#test/support/signer';

function filesWith(folder, text) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return files.filter(({ parentPath, name }) =>
    readFileSync(join(parentPath, name)).includes(text),
  );
}

describe.skipIf(noKeyring)('remembering on this computer', () => {
  it('says when there is no keychain, makes a round trip through gnome-keyring, and names a damaged entry', async () => {
    const folder = temporaryFolder();
    const session = privateSession(folder);
    for (const [name, value] of Object.entries(session)) vi.stubEnv(name, value);
    const dataFolder = join(folder, 'data');
    saveFile(cheapKeyFile(PASSWORD, COW).text, 'cow', join(dataFolder, 'keystore'));
    const { keystore } = await startKeys({ dataFolder });
    const newKeeper = () =>
      new VaultKeeper(vaultPlace(dataFolder), keystore, new RememberedPasswords(dataFolder));
    const keeper = newKeeper();
    const cow = { address: COW.address, where: 'keychain' };
    const signInAnotherProcess = () =>
      runCli(
        ['--datadir', dataFolder, 'sign', 'message', 'hello', '--from', COW.address, '--yes'],
        { env: session },
      );

    await expect(keeper.store(cow, PASSWORD)).rejects.toThrow('no keychain');
    expect((await keeper.view()).passwords).toEqual([]);

    const keyring = await startKeyring(session);
    onTestFinished(keyring.stop);
    await expect.poll(keyring.isReady).toBe(true);
    await expect(keeper.store(cow, 'untested')).rejects.toMatchObject({ code: 'wrong-password' });
    await keeper.store(cow, PASSWORD);
    expect((await signInAnotherProcess()).stdout.trim()).toBe(COW.signMessageSync('hello'));
    expect(await recentRequests(join(dataFolder, 'audit.log'), 1)).toMatchObject([
      { outcome: 'signed', decidedBy: 'yes-flag', unlockedBy: 'keychain' },
    ]);

    await keeper.open(MASTER_PASSWORD, true);
    const restarted = newKeeper();
    await restarted.openIfRemembered();
    expect(await restarted.view()).toEqual({
      vault: 'open',
      opensByItself: true,
      passwords: [cow],
    });
    for (const password of [PASSWORD, MASTER_PASSWORD])
      expect(filesWith(folder, password)).toEqual([]);

    await restarted.lock();
    const { default: keytar } = await import('keytar');
    const [{ account: entry }] = await keytar.findCredentials('Hongbao');
    for (const damaged of ['"cut sho', '5']) {
      await keytar.setPassword('Hongbao', entry, damaged);
      await expect(new RememberedPasswords(dataFolder).find(COW.address)).rejects.toMatchObject({
        code: 'damaged',
        message: 'A password in the keychain is damaged. Remember it again.',
      });
    }
    await restarted.forget(cow);
    expect(await keytar.findCredentials('Hongbao')).toEqual([]);
  });
});
