import type { Address } from '#shared/primitives';
import type { PrivateKey } from '../private-key';
import type { HiddenPhrase } from './ethers-phrase';

export interface OpenedKey extends PrivateKey {
  hiddenPhrase?: HiddenPhrase | undefined;
}

/** A key in some format, checked as far as it can be without its password. */
export interface KeyFile {
  /** The address that it claims, if it names one. */
  address?: Address | undefined;
  open(password: string): Promise<OpenedKey>;
}

/** One of the two formats that can live in a key folder. */
export interface StoredKeyFile extends KeyFile {
  format: 'v3' | 'v1';
  opensInGeth: boolean;
  /** What Parity's user called the account. */
  name?: string | undefined;
}

/** Lends out a key, and wipes it afterwards. */
export async function usingKey<T>(key: OpenedKey, use: (key: OpenedKey) => T | Promise<T>) {
  try {
    return await use(key);
  } finally {
    key.bytes.fill(0);
    key.hiddenPhrase?.entropy.fill(0);
  }
}
