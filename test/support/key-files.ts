import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HDNodeWallet, Wallet, encryptKeystoreJsonSync, hexlify, randomBytes } from 'ethers';

/** The phrase of every Ethereum development chain, and of the devices' recordings. Never fund it. */
export const PHRASE = 'test test test test test test test test test test test junk';
export const phraseNode = (path = "m/44'/60'/0'/0/0", passphrase = '') =>
  HDNodeWallet.fromPhrase(PHRASE, passphrase, path);

/** A key file written by ethers, at almost no cost. */
export function cheapKeyFile(
  password,
  { address, privateKey } = new Wallet(hexlify(randomBytes(32))),
) {
  const text = encryptKeystoreJsonSync({ address, privateKey }, password, { scrypt: { N: 16 } });
  return { address, privateKey, text };
}

/** Fills a key folder with files that list as `count` accounts. None of them opens. */
export function fillKeyFolder(folder, count) {
  const file = JSON.parse(cheapKeyFile('').text);
  mkdirSync(folder, { recursive: true });
  for (let index = 1; index <= count; index++) {
    const address = index.toString(16).padStart(8, '0').padStart(40, 'a');
    const name = `UTC--2020-01-01T00-00-00.${String(index).padStart(9, '0')}Z--${address}`;
    writeFileSync(join(folder, name), JSON.stringify({ ...file, address }));
  }
}
