import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Vault, vaultPlace } from '#electron/vault/vault';
import { clefFolder } from '#test/support/clef-folder';
import { temporaryFolder } from '#test/support/folders';
import { BOB, CHEAP, COW, MASTER_PASSWORD } from '#test/support/signer';

describe('the vault', () => {
  it('opens a Clef config folder as it is, and leaves it one', async () => {
    const { place, read } = await clefFolder({
      config: ['ruleset_sha256', 'ab'.repeat(32)],
      credentials: [COW.address, 'moo'],
      jsstorage: ['txs', '[]'],
    });
    const vault = await Vault.open(place, MASTER_PASSWORD);
    expect(await vault.attested()).toBe('ab'.repeat(32));
    expect(await vault.ruleStorage.get('txs')).toBe('[]');
    await vault.credentials.put(BOB, '红包');
    expect([await read('credentials', COW.address), await read('credentials', BOB)]).toEqual([
      'moo',
      '红包',
    ]);
  });

  it('is never replaced, and opens only with its password and unaltered', async () => {
    const place = vaultPlace(temporaryFolder());
    await expect(Vault.create(place, 'short', CHEAP)).rejects.toThrow('password too short');
    const { credentials } = await Vault.create(place, MASTER_PASSWORD, CHEAP);
    await expect(Vault.create(place, 'another password', CHEAP)).rejects.toMatchObject({
      code: 'already-exists',
    });
    await expect(Vault.open(place, 'another password')).rejects.toMatchObject({
      code: 'wrong-password',
    });

    await credentials.put(COW.address, 'plain to see');
    const text = readFileSync(credentials.path, 'utf8');
    expect(text).not.toContain('plain');
    writeFileSync(credentials.path, text.replace(COW.address, BOB));
    await expect(credentials.get(BOB)).rejects.toMatchObject({ code: 'damaged' });
  });

  it.skipIf(process.platform === 'win32')(
    'refuses a master seed that others can read',
    async () => {
      const place = vaultPlace(temporaryFolder());
      await Vault.create(place, MASTER_PASSWORD, CHEAP);
      expect(statSync(place.seedFile).mode & 0o777).toBe(0o400);
      chmodSync(place.seedFile, 0o444);
      await expect(Vault.open(place, MASTER_PASSWORD)).rejects.toThrow('chmod 400');
    },
  );
});
