// Web3 Secret Storage version 3, as geth, Parity, Foundry, ethers and MyEtherWallet write it.
import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import type { Encryption } from '#shared/keys/encryption';
import { requirePrivateKey } from '../private-key';
import { readHiddenPhrase, writeHiddenPhrase } from './ethers-phrase';
import { addressField, readFields } from './fields';
import { usingKey, type OpenedKey, type StoredKeyFile } from './key-file';
import type { Fields } from './lenient-json';
import { plaintextOf, readSealed, seal, withDerivedKey } from './secret-storage';

const schema = z.object({ address: addressField, name: z.string().optional().catch(undefined) });

/** geth reads these fields strictly, and takes the IV and the key only at their full length. */
const gethSchema = z.object({
  version: z.literal(3),
  id: z.guid(),
  crypto: z.object({
    cipher: z.literal('aes-128-ctr'),
    ciphertext: z.hex().length(64),
    cipherparams: z.object({ iv: z.hex().length(32) }),
    kdf: z.enum(['scrypt', 'pbkdf2']),
  }),
});

export function readV3(fields: Fields): StoredKeyFile {
  const { address, name } = readFields(schema, fields);
  const sealed = readSealed(fields.crypto);
  const openPhrase =
    sealed.kdf.name === 'scrypt' ? readHiddenPhrase(fields['x-ethers']) : undefined;
  return {
    format: 'v3',
    address,
    name,
    opensInGeth: gethSchema.safeParse(fields).success,
    open: (password) =>
      withDerivedKey(sealed, password, (derived) => ({
        // The MAC does not cover the IV, so only the address shows that one is damaged.
        ...requirePrivateKey(plaintextOf(sealed, derived), address),
        hiddenPhrase: openPhrase?.(derived),
      })),
  };
}

/** The text of a key file as geth writes it. It has been opened again before it is returned. */
export async function writeV3(key: OpenedKey, password: string, encryption: Encryption) {
  const extras: Fields = {};
  const crypto = await seal(key.bytes, password, encryption, (derived) => {
    if (key.hiddenPhrase) extras['x-ethers'] = writeHiddenPhrase(key.hiddenPhrase, derived);
  });
  const address = key.address.slice(2).toLowerCase();
  const file = { address, crypto, id: randomUUID(), version: 3, ...extras };
  await usingKey(await readV3(file).open(password), () => undefined);
  return JSON.stringify(file);
}
