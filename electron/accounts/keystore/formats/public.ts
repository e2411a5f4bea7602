// What can be watched, but not spent from: an address, in hex or ICAP, or a public key.
import { computeAddress, getAddress, isAddress } from 'ethers';
import secp256k1 from 'secp256k1';
import { HongbaoError } from '#shared/errors';
import type { ImportFormat } from '#shared/keys/import';
import type { Address } from '#shared/primitives';
import type { Source } from './source';

function watching(format: ImportFormat, address: Address): Source {
  return { format, needs: [], address, open: () => ({ kind: 'address', address }) };
}

/** An address as people type it. Nothing if the text does not have the shape of one. */
export function parseTypedAddress(text: string): Address | undefined {
  const icap = /^XE\d\d[0-9a-z]{30,31}$/i.exec(text)?.[0].toUpperCase();
  const address = icap ?? /^(?:0x)?([0-9a-f]{40})$/i.exec(text)?.[1];
  if (address === undefined) return undefined;
  if (isAddress(address)) return getAddress(address);
  throw new HongbaoError('invalid-input', 'The address has a bad checksum, so it may hold a typo.');
}

export function readAddress(text: string): Source | undefined {
  const address = parseTypedAddress(text);
  return address === undefined ? undefined : watching('address', address);
}

/** Compressed, uncompressed, or Ethereum's own 64 bytes. `digits` are hex, without `0x`. */
export function readPublicKey(digits: string): Source | undefined {
  if (!/^(0[23].{64}|(04)?.{128})$/.test(digits)) return undefined;
  const full = digits.length === 128 ? `04${digits}` : digits;
  if (!secp256k1.publicKeyVerify(Buffer.from(full, 'hex'))) {
    throw new HongbaoError('damaged', 'The public key is damaged: it is not on the curve.');
  }
  return watching('public-key', computeAddress(`0x${full}`));
}
