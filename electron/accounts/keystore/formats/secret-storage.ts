// The `crypto` object of Web3 Secret Storage. It seals keys, recovery phrases and backup secrets.
import { createCipheriv, createDecipheriv, randomBytes, timingSafeEqual } from 'node:crypto';
import { getBytes, keccak256 } from 'ethers';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { CIPHERS, assertAffordable } from '#shared/keys/encryption';
import type { Encryption, Kdf } from '#shared/keys/encryption';
import { kdfSchema } from '#shared/keys/schemas';
import { deriveKey, tryPassword, wiping } from '../kdf';
import { bytesField, damagedFile, ivField, nameField, readFields } from './fields';

export interface Sealed extends Encryption {
  salt: Uint8Array;
  iv: Uint8Array;
  ciphertext: Uint8Array;
  mac: Uint8Array;
}

const numberField = z.union([z.number(), z.string().regex(/^\d+$/).transform(Number)]).optional();

export const kdfParamsField = z.object({
  n: numberField,
  r: numberField,
  p: numberField,
  c: numberField,
  dklen: numberField,
  prf: nameField.optional(),
});

const cryptoSchema = z.object({
  cipher: nameField,
  ciphertext: bytesField.refine((bytes) => bytes.length > 0, 'it is empty'),
  cipherparams: z.object({ iv: ivField }),
  kdf: nameField,
  kdfparams: kdfParamsField.extend({ salt: bytesField }),
  mac: bytesField.refine((bytes) => bytes.length === 32, 'expected 32 bytes'),
});

function unsupported(part: string, known: string): HongbaoError {
  return new HongbaoError('unsupported', `The key file's ${part} is unsupported: not ${known}.`);
}

export function readKdf(name: string, params: z.output<typeof kdfParamsField>): Kdf {
  const { dklen = 32, prf = 'hmac-sha256' } = params;
  if (name !== 'scrypt' && name !== 'pbkdf2') throw unsupported('kdf', 'scrypt or pbkdf2');
  if (name === 'pbkdf2' && prf !== 'hmac-sha256') throw unsupported('prf', 'hmac-sha256');
  if (dklen < 32 || dklen > 64) throw unsupported('dklen', 'from 32 to 64');
  const kdf = readFields(kdfSchema, { ...params, name });
  assertAffordable(kdf);
  return kdf;
}

export function readSealed(crypto: unknown): Sealed {
  const fields = readFields(z.object({ crypto: cryptoSchema }), { crypto }).crypto;
  const { ciphertext, cipherparams, kdfparams, mac } = fields;
  const cipher = CIPHERS.find((known) => known === fields.cipher);
  if (!cipher) throw unsupported('cipher', CIPHERS.join(' or '));
  const kdf = readKdf(fields.kdf, kdfparams);
  return { kdf, cipher, salt: kdfparams.salt, iv: cipherparams.iv, ciphertext, mac };
}

export function keccak(bytes: Uint8Array): Uint8Array {
  return getBytes(keccak256(bytes));
}

function macOf(derived: Uint8Array, ciphertext: Uint8Array): Uint8Array {
  return keccak(Buffer.concat([derived.subarray(16, 32), ciphertext]));
}

export function encrypt(cipher: string, key: Uint8Array, iv: Uint8Array, plain: Uint8Array) {
  const stream = createCipheriv(cipher, key, iv);
  return Buffer.concat([stream.update(plain), stream.final()]);
}

/** Nothing if the padding is wrong. */
export function decrypt(cipher: string, key: Uint8Array, iv: Uint8Array, ciphertext: Uint8Array) {
  const stream = createDecipheriv(cipher, key, iv);
  const start = stream.update(ciphertext);
  try {
    return Buffer.concat([start, stream.final()]);
  } catch {
    return undefined;
  } finally {
    start.fill(0);
  }
}

/**
 * Lends out the derived key of the password that passes the MAC. Its length does not depend on
 * `dklen`: a longer output of either KDF begins with the shorter one.
 */
export function withDerivedKey<T>(
  { salt, kdf, ciphertext, mac }: Sealed,
  password: string,
  use: (derived: Uint8Array) => T,
): Promise<T> {
  return tryPassword(password, async (bytes) => {
    const derived = await deriveKey(bytes, salt, kdf, derivedLength(kdf));
    return wiping(derived, () =>
      timingSafeEqual(macOf(derived, ciphertext), mac) ? use(derived) : undefined,
    );
  });
}

/** PBKDF2 would take twice as long for a second half, which only scrypt files use. */
function derivedLength(kdf: Kdf): number {
  return kdf.name === 'scrypt' ? 64 : 32;
}

export function plaintextOf({ cipher, iv, ciphertext }: Sealed, derived: Uint8Array): Buffer {
  const plain = decrypt(cipher, derived.subarray(0, 16), iv, ciphertext);
  if (!plain) throw damagedFile('its padding is wrong');
  return plain;
}

export function unseal(sealed: Sealed, password: string): Promise<Buffer> {
  return withDerivedKey(sealed, password, (derived) => plaintextOf(sealed, derived));
}

/** The `crypto` object, with its fields in geth's order. `alsoUse` may borrow the derived key. */
export async function seal(
  plain: Uint8Array,
  password: string,
  { kdf, cipher }: Encryption,
  alsoUse?: (derived: Uint8Array) => void,
) {
  const [salt, iv] = [randomBytes(32), randomBytes(16)];
  const typed = new TextEncoder().encode(password);
  const derived = await wiping(typed, () => deriveKey(typed, salt, kdf, derivedLength(kdf)));
  const cost =
    kdf.name === 'scrypt'
      ? { dklen: 32, n: kdf.n, p: kdf.p, r: kdf.r }
      : { c: kdf.c, dklen: 32, prf: 'hmac-sha256' };

  return wiping(derived, () => {
    alsoUse?.(derived);
    const ciphertext = encrypt(cipher, derived.subarray(0, 16), iv, plain);
    return {
      cipher,
      ciphertext: ciphertext.toString('hex'),
      cipherparams: { iv: iv.toString('hex') },
      kdf: kdf.name,
      kdfparams: { ...cost, salt: salt.toString('hex') },
      mac: Buffer.from(macOf(derived, ciphertext)).toString('hex'),
    };
  });
}
