// The wallet of the 2014 ether sale. It has no MAC: bad padding or another address is all there is.
import * as z from 'zod';
import { deriveKey, tryPassword, wiping } from '../kdf';
import { keyOfAddress } from '../private-key';
import { addressField, bytesField, readFields } from './fields';
import type { Fields } from './lenient-json';
import { decrypt, keccak } from './secret-storage';
import { encryptedSource, type Source } from './source';

const BLOCK = 16;

const schema = z.object({
  ethaddr: addressField.refine((address) => address !== undefined, 'it is missing'),
  encseed: bytesField.refine(
    ({ length }) => length >= 2 * BLOCK && length % BLOCK === 0,
    'expected an IV and whole blocks',
  ),
});

export function readPresale(fields: Fields): Source | undefined {
  // lightwallet has an `encSeed` too, which is an object.
  if (typeof fields.encseed !== 'string' && !('ethaddr' in fields)) return undefined;
  const { ethaddr: address, encseed } = readFields(schema, fields);
  const open = (password: string) =>
    tryPassword(password, async (bytes) => {
      const key = await deriveKey(bytes, bytes, { name: 'pbkdf2', c: 2000 }, BLOCK);
      const seed = decrypt('aes-128-cbc', key, encseed.subarray(0, BLOCK), encseed.subarray(BLOCK));
      key.fill(0);
      return seed && wiping(seed, () => keyOfAddress(keccak(seed), address));
    });
  return encryptedSource('presale', { address, open });
}
