import { Address, bytesToHex, setLengthLeft } from '@ethereumjs/util';
import type { Hex } from '#shared/primitives';

export const NO_BYTES = new Uint8Array();

/** Of hex that a schema or the engine has already vouched for. */
export const bytesOf = (hex: Hex): Uint8Array => new Uint8Array(Buffer.from(hex.slice(2), 'hex'));

export const addressOf = (hex: Hex): Address => new Address(bytesOf(hex));

export const wordOf = (value: bigint | Uint8Array): Hex =>
  typeof value === 'bigint'
    ? `0x${value.toString(16).padStart(64, '0')}`
    : bytesToHex(setLengthLeft(value, 32));

/** The address in the low 20 bytes of a word. */
export const addressIn = (word: bigint | Uint8Array): Hex => `0x${wordOf(word).slice(-40)}`;
