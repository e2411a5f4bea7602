import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Wallet, getBytes, hexlify } from 'ethers';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseStoredKey } from '#electron/accounts/keystore/formats/stored-key';
import { writeV3 } from '#electron/accounts/keystore/formats/v3';
import { temporaryFolder } from '#test/support/folders';
import { cast } from '#test/support/cast';
import { cheapKeyFile, saveFile } from '#test/support/keys';

const runs = { seed: 2016, numRuns: 12 };
const wallets = fc
  .bigInt({ min: 1n, max: 2n ** 255n })
  .map((number) => new Wallet(`0x${number.toString(16).padStart(64, '0')}`));
const passwords = fc.oneof(
  fc.string({ minLength: 1 }),
  fc.string({ minLength: 1, unit: 'grapheme' }),
  fc.constant('ｃａｆe\u0301 ①'),
);
const kdfs = fc.oneof(
  fc.record({
    name: fc.constant('scrypt'),
    n: fc.constantFrom(2, 64, 1024),
    r: fc.integer({ min: 1, max: 8 }),
    p: fc.integer({ min: 1, max: 3 }),
  }),
  fc.record({ name: fc.constant('pbkdf2'), c: fc.integer({ min: 1, max: 2000 }) }),
);

const write = ({ address, privateKey }, password, kdf, cipher = 'aes-128-ctr') =>
  writeV3({ address, bytes: getBytes(privateKey) }, password, { kdf, cipher });
const open = async (text, password) => hexlify((await parseStoredKey(text).open(password)).bytes);

describe('over random keys and passwords', () => {
  it('files written here open in cast and in ethers', () =>
    fc.assert(
      fc.asyncProperty(wallets, passwords, kdfs, async (wallet, password, kdf) => {
        const [text, folder] = [await write(wallet, password, kdf), temporaryFolder()];
        saveFile(text, 'key', folder);
        const args = ['wallet', 'decrypt-keystore', 'key', '--keystore-dir', folder];
        expect(await cast(args, { CAST_UNSAFE_PASSWORD: password })).toContain(wallet.privateKey);
        // Given bytes, ethers leaves a password as it is, as geth does.
        const reopened = await Wallet.fromEncryptedJson(text, Buffer.from(password));
        expect(reopened.privateKey).toBe(wallet.privateKey);
      }),
      runs,
    ));

  it("ethers' files open here", () =>
    fc.assert(
      fc.asyncProperty(wallets, passwords, async (wallet, password) => {
        expect(await open(cheapKeyFile(password, wallet).text, password)).toBe(wallet.privateKey);
      }),
      runs,
    ));

  it("cast's files open here", () =>
    fc.assert(
      fc.asyncProperty(wallets, passwords, async ({ privateKey }, password) => {
        const folder = temporaryFolder();
        const args = ['wallet', 'import', 'key', '--keystore-dir', folder];
        await cast([...args, '--private-key', privateKey], { CAST_UNSAFE_PASSWORD: password });
        expect(await open(readFileSync(join(folder, 'key'), 'utf8'), password)).toBe(privateKey);
      }),
      runs,
    ));

  it('an aes-128-cbc export opens here', () =>
    fc.assert(
      fc.asyncProperty(wallets, passwords, kdfs, async (wallet, password, kdf) => {
        const text = await write(wallet, password, kdf, 'aes-128-cbc');
        expect(await open(text, password)).toBe(wallet.privateKey);
      }),
      runs,
    ));
});

it("writes and opens scrypt costs that Node's own refuses, under an empty password", async () => {
  const wallet = Wallet.createRandom();
  const text = await write(wallet, '', { name: 'scrypt', n: 2 ** 16, r: 1, p: 1 });
  expect(await open(text, '')).toBe(wallet.privateKey);
  await expect(open(text, ' ')).rejects.toThrow('wrong password');
});
