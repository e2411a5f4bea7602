import { isUtf8 } from 'node:buffer';
import { createDecipheriv, createHash } from 'node:crypto';
import { HongbaoError } from '#shared/errors';
import { GUESSABLE } from '#shared/keys/import';
import { deriveKey, tryPassword, wiping } from '../kdf';
import { requirePrivateKey, toPrivateKey } from '../private-key';
import { encryptedSource, plainSource, type Source } from './source';

const SCRYPT = { name: 'scrypt', n: 16384, r: 8, p: 1 } as const;

const sha256 = (data: string | Uint8Array) => createHash('sha256').update(data).digest();

/** KryptoKit passed its salt through a UTF-8 decoder that made one U+FFFD of each invalid run. */
function mangle(salt: Buffer): Buffer {
  const mangled = salt.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    return isUtf8(Buffer.from(run, 'latin1')) ? run : '\xef\xbf\xbd';
  });
  return Buffer.from(mangled, 'latin1');
}

function encryptedSeed(entropy: string, checksum: string): Source {
  const ciphertext = sha256(entropy);
  const open = (password: string) =>
    tryPassword(password, async (bytes) => {
      const derived = await deriveKey(bytes, mangle(ciphertext), SCRYPT, 32);
      const plain = await wiping(derived, () =>
        createDecipheriv('aes-256-ecb', derived, null).setAutoPadding(false).update(ciphertext),
      );
      const isRight = sha256(sha256(plain)).toString('hex', 0, 8) === checksum.toLowerCase();
      return isRight ? toPrivateKey(plain) : undefined;
    });
  return encryptedSource('kryptokit', { open });
}

/** The part of a wallet's link after its `#`, or the whole link. */
export function readKryptoKit(text: string): Source {
  const seed = text.slice(text.indexOf('#') + 1).trim();
  const warnings = [GUESSABLE];
  if (/^d\S+$/.test(seed)) {
    return {
      ...plainSource('kryptokit', () => requirePrivateKey(sha256(seed.slice(1)))),
      warnings,
    };
  }
  const [, entropy, checksum] = /^q(\S{30})([0-9a-fA-F]{16})$/.exec(seed) ?? [];
  if (entropy && checksum) return { ...encryptedSeed(entropy, checksum), warnings };
  const message = 'That is no KryptoKit seed: one starts with d, or with q and has 47 characters.';
  throw new HongbaoError('invalid-input', message);
}
