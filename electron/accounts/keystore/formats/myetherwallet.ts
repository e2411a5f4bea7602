// What MyEtherWallet wrote before it took up V3.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { Address } from '#shared/primitives';
import { tryPassword, wiping } from '../kdf';
import { keyOfAddress, requirePrivateKey } from '../private-key';
import { addressField, bytesField, damagedFile, readFields } from './fields';
import type { Fields } from './lenient-json';
import { decrypt } from './secret-storage';
import { encryptedSource, plainSource, type Source } from './source';

/** "Salted__" in base64 begins it. Four check characters may follow the 128. */
const SALTED_START = 'U2FsdGVkX1';
const SALTED = /^[\w+/]{128}(\w{4})?$/;

/** OpenSSL's EVP_BytesToKey with MD5, which Node no longer offers: a key of 32 bytes, then an IV. */
function opensslKeyAndIv(password: Uint8Array, salt: Uint8Array): Buffer {
  const material = Buffer.alloc(48);
  for (let offset = 0; offset < material.length; offset += 16) {
    const previous = material.subarray(Math.max(0, offset - 16), offset);
    material.set(createHash('md5').update(previous).update(password).update(salt).digest(), offset);
  }
  return material;
}

export function readSaltedKey(text: string, address?: Address): Source | undefined {
  if (!text.startsWith(SALTED_START)) return undefined;
  if (!SALTED.test(text)) throw damagedFile('a MyEtherWallet key has 128 or 132 characters');
  const blob = Buffer.from(text.slice(0, 128), 'base64');
  const open = (password: string) =>
    tryPassword(password, (bytes) => {
      const secret = opensslKeyAndIv(bytes, blob.subarray(8, 16));
      return wiping(secret, () => {
        const [key, iv] = [secret.subarray(0, 32), secret.subarray(32)];
        const digits = decrypt('aes-256-cbc', key, iv, blob.subarray(16))?.toString('latin1') ?? '';
        if (!/^[0-9a-f]{64}$/i.test(digits)) return undefined;
        return keyOfAddress(Buffer.from(digits, 'hex'), address);
      });
    });
  return encryptedSource('myetherwallet', { address, open });
}

export function readMyEtherWallet(fields: Fields): Source | undefined {
  const key = fields.private ?? fields.privkey;
  if (typeof key !== 'string') return undefined;
  const { address } = readFields(z.object({ address: addressField }), fields);
  const plainKey = () => requirePrivateKey(readFields(bytesField, key), address);
  // Only an address can confirm that a short key lost nothing but leading zeros.
  if (!address && key.trim().replace(/^0x/i, '').length < 64) throw damagedFile('its key is short');
  return readSaltedKey(key.trim(), address) ?? plainSource('myetherwallet', plainKey);
}
