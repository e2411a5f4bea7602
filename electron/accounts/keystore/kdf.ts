import { pbkdf2, scrypt, type ScryptOptions } from 'node:crypto';
import { promisify } from 'node:util';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { assertAffordable, breaksScryptRule, type Kdf } from '#shared/keys/encryption';
import { runWorker } from '../../support/workers';

const nativeScrypt = promisify<Uint8Array, Uint8Array, number, ScryptOptions, Buffer>(scrypt);

/** Stretches a password, never on the main thread. */
export async function deriveKey(
  password: Uint8Array,
  salt: Uint8Array,
  kdf: Kdf,
  length: number,
): Promise<Uint8Array> {
  assertAffordable(kdf);
  if (kdf.name === 'pbkdf2') return promisify(pbkdf2)(password, salt, kdf.c, length, 'sha256');

  const { n, r, p } = kdf;
  // Electron's own "asynchronous" scrypt first does all of the work on the calling thread. Node's
  // enforces the RFC's rule. hash-wasm does neither.
  if (!('electron' in process.versions) && !breaksScryptRule(kdf)) {
    return nativeScrypt(password, salt, length, { N: n, r, p, maxmem: 128 * r * (n + 2 * p + 2) });
  }
  // Copies, because cloning a pooled Buffer would send the whole pool along.
  const copies = { password: Uint8Array.from(password), salt: Uint8Array.from(salt) };
  const job = { ...copies, costFactor: n, blockSize: r, parallelism: p, hashLength: length };
  try {
    return z.instanceof(Uint8Array).parse(await runWorker('scrypt', job));
  } finally {
    job.password.fill(0);
  }
}

/** Lends out a secret, and overwrites it afterwards. */
export async function wiping<T>(secret: Uint8Array, use: () => T | Promise<T>): Promise<T> {
  try {
    return await use();
  } finally {
    secret.fill(0);
  }
}

/**
 * Tries each Unicode spelling of a password until `attempt` gives something: geth hashes what was
 * typed, ethers its NFKC form, and keyboards differ in how they compose accents.
 */
export async function tryPassword<T>(
  password: string,
  attempt: (bytes: Uint8Array) => Promise<T | undefined>,
): Promise<T> {
  const normalised = ['NFKC', 'NFC', 'NFD'].map((form) => password.normalize(form));
  for (const spelling of new Set([password, ...normalised])) {
    const bytes = new TextEncoder().encode(spelling);
    const opened = await wiping(bytes, () => attempt(bytes));
    if (opened !== undefined) return opened;
  }
  throw new HongbaoError('wrong-password', 'Could not decrypt with that password: wrong password.');
}
