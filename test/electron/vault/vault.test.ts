import { scryptSync, subtle } from 'node:crypto';
import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { concat, getBytes, hexlify, keccak256, randomBytes, toUtf8Bytes } from 'ethers';
import { describe, expect, it } from 'vitest';
import { Vault, vaultPlace } from '#electron/vault/vault';
import { temporaryFolder } from '#test/support/folders';
import { saveFile } from '#test/support/keys';
import { BOB, CHEAP, COW, MASTER_PASSWORD } from '#test/support/signer';

const bare = (bytes) => hexlify(bytes).slice(2);
const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const aes = async (direction, algorithm, key, data) =>
  new Uint8Array(
    await subtle[direction](
      algorithm,
      await subtle.importKey('raw', key, algorithm.name, false, [direction]),
      data,
    ),
  );

/** A config folder laid out as Clef's source does it, by other code than the vault's. */
async function clefFolder(stores) {
  const folder = temporaryFolder();
  const [seed, salt, counter] = [randomBytes(256), randomBytes(32), randomBytes(16)];
  const derived = scryptSync(MASTER_PASSWORD, salt, 32, { N: 16, r: 8, p: 1 });
  const ciphertext = await aes(
    'encrypt',
    { name: 'AES-CTR', counter, length: 128 },
    derived.subarray(0, 16),
    seed,
  );
  const params = {
    ...{ cipher: 'aes-128-ctr', ciphertext: bare(ciphertext), cipherparams: { iv: bare(counter) } },
    ...{ kdf: 'scrypt', kdfparams: { dklen: 32, n: 16, p: 1, r: 8, salt: bare(salt) } },
    mac: bare(keccak256(concat([derived.subarray(16), ciphertext]))),
  };
  chmodSync(
    saveFile(
      JSON.stringify({ description: 'Clef seed', version: 1, params }),
      'masterseed.json',
      folder,
    ),
    0o400,
  );

  const keyFor = (label) => getBytes(keccak256(concat([toUtf8Bytes(label), seed])));
  const vaultFolder = join(folder, bare(keyFor('vault').slice(0, 10)));
  const gcm = (name, iv) => ({ name: 'AES-GCM', iv, additionalData: toUtf8Bytes(name) });
  for (const [label, [name, value]] of Object.entries(stores)) {
    const iv = randomBytes(12);
    const c = await aes('encrypt', gcm(name, iv), keyFor(label), toUtf8Bytes(value));
    saveFile(
      JSON.stringify({ [name]: { iv: base64(iv), c: base64(c) } }),
      `${label}.json`,
      vaultFolder,
    );
  }
  const read = async (label, name) => {
    const { iv, c } = JSON.parse(readFileSync(join(vaultFolder, `${label}.json`)))[name];
    return Buffer.from(
      await aes(
        'decrypt',
        gcm(name, Buffer.from(iv, 'base64')),
        keyFor(label),
        Buffer.from(c, 'base64'),
      ),
    ).toString();
  };
  return { place: vaultPlace(folder), read };
}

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
