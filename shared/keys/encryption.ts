import type * as z from 'zod';
import { HongbaoError } from '../errors';
import type { kdfSchema, encryptionSchema } from './schemas';

const MAX_MEMORY_BYTES = 2 ** 30;
const MAX_SCRYPT_LANE_BYTES = 2 ** 24;
/** Each is about a minute of one core. */
const MAX_SCRYPT_WORK = 100_000_000;
const MAX_PBKDF2_ROUNDS = 100_000_000;

export const isPowerOfTwo = (n: number) => n > 1 && 2 ** Math.round(Math.log2(n)) === n;

export type Kdf = z.output<typeof kdfSchema>;

export const CIPHERS = ['aes-128-ctr', 'aes-128-cbc'] as const;
export type Cipher = (typeof CIPHERS)[number];

export type Encryption = z.output<typeof encryptionSchema>;

/** geth's two settings, and the rounds of the specification's PBKDF2 example. */
export const STANDARD_SCRYPT = { name: 'scrypt', n: 2 ** 18, r: 8, p: 1 } as const;
export const LIGHT_SCRYPT = { name: 'scrypt', n: 2 ** 12, r: 8, p: 6 } as const;
export const STANDARD_PBKDF2 = { name: 'pbkdf2', c: 2 ** 18 } as const;

export function defaultEncryption(light = false): Encryption {
  return { kdf: light ? LIGHT_SCRYPT : STANDARD_SCRYPT, cipher: 'aes-128-ctr' };
}

function excessOf(kdf: Kdf): string | undefined {
  const tooLong = 'about a minute of work';
  if (kdf.name === 'pbkdf2') return kdf.c > MAX_PBKDF2_ROUNDS ? tooLong : undefined;
  if (128 * kdf.r * kdf.n > MAX_MEMORY_BYTES) return '1 GiB of memory';
  if (128 * kdf.r * kdf.p > MAX_SCRYPT_LANE_BYTES) return '131,072 for r times p';
  return kdf.n * kdf.r * kdf.p > MAX_SCRYPT_WORK ? tooLong : undefined;
}

export function assertAffordable(kdf: Kdf): void {
  const limit = excessOf(kdf);
  if (limit === undefined) return;
  const cost = kdf.name === 'pbkdf2' ? `c=${kdf.c}` : `n=${kdf.n}, r=${kdf.r}, p=${kdf.p}`;
  const message = `The ${kdf.name} cost (${cost}) is over the limit of ${limit}.`;
  throw new HongbaoError('limit-exceeded', message);
}

/** RFC 7914 asks for n < 2^(16r). The key file standard's own example breaks that. */
export function breaksScryptRule(kdf: Kdf): boolean {
  return kdf.name === 'scrypt' && kdf.n >= 2 ** (16 * kdf.r);
}

/** What to know before exporting with these settings. */
export function encryptionWarnings({ kdf, cipher }: Encryption): string[] {
  const isWeak =
    kdf.name === 'pbkdf2' || kdf.n * kdf.r * kdf.p < STANDARD_SCRYPT.n * STANDARD_SCRYPT.r;
  return [
    ...(isWeak ? ['Passwords are quicker to guess against this than with standard scrypt.'] : []),
    ...(breaksScryptRule(kdf) ? ['Most other programs refuse so large an n with r=1.'] : []),
    ...(cipher === 'aes-128-cbc' ? ['geth, cast and ethers cannot open an aes-128-cbc file.'] : []),
  ];
}
