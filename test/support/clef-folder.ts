import { scryptSync, subtle } from 'node:crypto';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { concat, getBytes, hexlify, keccak256, randomBytes, toUtf8Bytes } from 'ethers';
import { vaultPlace } from '#electron/vault/vault';
import { temporaryFolder } from './folders';
import { saveFile } from './keys';
import { MASTER_PASSWORD } from './signer';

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
export async function clefFolder(stores) {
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
