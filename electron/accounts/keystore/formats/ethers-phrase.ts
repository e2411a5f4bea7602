// `x-ethers`: a recovery phrase's entropy, under the half of the scrypt output that V3 leaves unused.
import { randomBytes } from 'node:crypto';
import * as z from 'zod';
import { DEFAULT_PATH } from '#shared/derivation-path';
import { bytesField, ivField } from './fields';
import { decrypt, encrypt } from './secret-storage';

export interface HiddenPhrase {
  entropy: Uint8Array;
  path: string;
  locale: string;
}

const schema = z.object({
  version: z.literal('0.1'),
  mnemonicciphertext: bytesField,
  mnemoniccounter: ivField,
  path: z.string().catch(DEFAULT_PATH),
  locale: z.string().catch('en'),
});

/** Gives the function that decrypts the phrase, if the field holds one. */
export function readHiddenPhrase(field: unknown) {
  const { data } = schema.safeParse(field);
  if (!data) return undefined;
  return (derived: Uint8Array): HiddenPhrase | undefined => {
    const { mnemoniccounter, mnemonicciphertext, path, locale } = data;
    const entropy = decrypt(
      'aes-256-ctr',
      derived.subarray(32),
      mnemoniccounter,
      mnemonicciphertext,
    );
    return entropy && { entropy, path, locale };
  };
}

export function writeHiddenPhrase({ entropy, path, locale }: HiddenPhrase, derived: Uint8Array) {
  const counter = randomBytes(16);
  const ciphertext = encrypt('aes-256-ctr', derived.subarray(32), counter, entropy);
  return {
    path,
    locale,
    mnemonicCounter: counter.toString('hex'),
    mnemonicCiphertext: ciphertext.toString('hex'),
    version: '0.1',
  };
}
