import { concat, decodeRlp, getBytes } from 'ethers';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { Address, Hex } from '#shared/primitives';
import type { AnyPayload } from './request';

/** What only a key on this computer can sign. Each has a form that no transaction can take. */
export type RawPayload =
  | { kind: 'validator'; validator: Address; message: Uint8Array }
  /** The header's RLP, with no room for the seal in its extra data. */
  | { kind: 'clique-header'; header: Uint8Array };

const MAX_HEADER_BYTES = 16 * 1024;

const bytes = (size: number) => z.string().length(2 + 2 * size);
const integer = z.string().regex(/^0x(?!00)[0-9a-f]{0,64}$/);
const [hash, bloom] = [bytes(32), bytes(256)];
/** From the parent's hash to the nonce, and since London the base fee. Clique went no further. */
const headerSchema = z.tuple([
  ...([hash, hash, bytes(20), hash, hash, hash, bloom] as const),
  ...([integer, integer, integer, integer, integer] as const),
  ...([z.string(), hash, bytes(8), integer.optional()] as const),
]);

export function isRaw(payload: AnyPayload): payload is RawPayload {
  return payload.kind === 'validator' || payload.kind === 'clique-header';
}

export function readCliqueHeader(header: Uint8Array) {
  try {
    if (header.length > MAX_HEADER_BYTES) throw new RangeError('It is too long.');
    const fields = headerSchema.parse(decodeRlp(header));
    const number: Hex = fields[8];
    return { fields, parent: fields[0], number: number === '0x' ? 0n : BigInt(number) };
  } catch (cause) {
    const message = 'That is not the RLP of a Clique block header of up to 16 KiB.';
    throw new HongbaoError('invalid-input', message, { cause });
  }
}

/** The bytes whose Keccak-256 is signed. */
export function preimageOf(payload: RawPayload): Uint8Array {
  if (payload.kind === 'validator') {
    return getBytes(concat(['0x1900', payload.validator, payload.message]));
  }
  // Unchecked, a "header" could be the RLP of a transaction.
  readCliqueHeader(payload.header);
  return payload.header;
}
