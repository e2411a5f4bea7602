import { randomFillSync } from 'node:crypto';
import secp256k1 from 'secp256k1';
import { HongbaoError } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { addressOfKey } from '../../support/secp256k1';

const KEY_BYTES = 32;

export interface PrivateKey {
  /** Whoever ends up holding the key wipes this. */
  bytes: Uint8Array;
  address: Address;
}

/** Moves the bytes into a key, restoring dropped leading zeros. Nothing if they are no key. */
export function toPrivateKey(source: Uint8Array | undefined): PrivateKey | undefined {
  if (!source) return undefined;
  const bytes = new Uint8Array(KEY_BYTES);
  if (source.length <= KEY_BYTES) bytes.set(source, KEY_BYTES - source.length);
  source.fill(0);
  return secp256k1.privateKeyVerify(bytes) ? { bytes, address: addressOfKey(bytes) } : undefined;
}

/** Like `toPrivateKey`, for bytes that have to be a key, and that of `address` if one is known. */
export function requirePrivateKey(source: Uint8Array | undefined, address?: Address): PrivateKey {
  const key = toPrivateKey(source);
  if (!key) throw new HongbaoError('damaged', 'The key is damaged: it is no valid private key.');
  if (address === undefined || key.address === address) return key;
  key.bytes.fill(0);
  const message = `The key in this file does not match its address ${address}. Use another copy.`;
  throw new HongbaoError('damaged', message);
}

/** For formats with no MAC, where only the address tells whether the password was right. */
export function keyOfAddress(source: Uint8Array | undefined, address: Address | undefined) {
  const key = toPrivateKey(source);
  if (address === undefined || key?.address === address) return key;
  key?.bytes.fill(0);
  return undefined;
}

export function randomPrivateKey(): PrivateKey {
  for (;;) {
    const key = toPrivateKey(randomFillSync(new Uint8Array(KEY_BYTES)));
    if (key) return key;
  }
}
