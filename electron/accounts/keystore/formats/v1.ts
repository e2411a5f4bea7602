// geth's first encrypted format, in both of its layouts.
import * as z from 'zod';
import { isObject } from '#shared/objects';
import { deriveKey, tryPassword, wiping } from '../kdf';
import { keyOfAddress, requirePrivateKey } from '../private-key';
import { addressField, bytesField, damagedFile, ivField, nameField, readFields } from './fields';
import type { StoredKeyFile } from './key-file';
import type { Fields } from './lenient-json';
import { decrypt, kdfParamsField, keccak, readKdf } from './secret-storage';
import { readSealed, withDerivedKey } from './secret-storage';

const keyHeaderSchema = z.object({
  crypto: z.object({
    ciphertext: bytesField,
    iv: ivField,
    salt: bytesField,
    keyheader: z.object({ kdf: nameField, kdfparams: kdfParamsField }),
  }),
});

function decryptV1(derived: Uint8Array, sealed: { iv: Uint8Array; ciphertext: Uint8Array }) {
  const key = keccak(derived.subarray(0, 16));
  const plain = decrypt('aes-128-cbc', key.subarray(0, 16), sealed.iv, sealed.ciphertext);
  key.fill(0);
  return plain;
}

export function readV1(fields: Fields): StoredKeyFile {
  const { address } = readFields(z.object({ address: addressField }), fields);
  if (!isObject(fields.crypto) || !('keyheader' in fields.crypto)) {
    const sealed = readSealed(fields.crypto);
    const open = (password: string) =>
      withDerivedKey(sealed, password, (key) => requirePrivateKey(decryptV1(key, sealed), address));
    return { format: 'v1', address, opensInGeth: true, open };
  }

  // The earlier layout's MAC is of another kind, so the address is what confirms the password.
  if (!address) throw damagedFile('it has no address');
  const { crypto } = readFields(keyHeaderSchema, fields);
  const kdf = readKdf(crypto.keyheader.kdf, crypto.keyheader.kdfparams);
  const open = (password: string) =>
    tryPassword(password, async (bytes) => {
      const derived = await deriveKey(bytes, crypto.salt, kdf, 32);
      return wiping(derived, () => keyOfAddress(decryptV1(derived, crypto), address));
    });
  return { format: 'v1', address, opensInGeth: false, open };
}
