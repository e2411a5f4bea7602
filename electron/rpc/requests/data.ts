import { getAddress, getBytes, hashMessage } from 'ethers';
import * as z from 'zod';
import { toFailure } from '#shared/errors';
import { parseExactJson } from '#shared/exact-json';
import type { Address, Hex } from '#shared/primitives';
import { decodeText } from '#shared/text';
import { MAX_TYPED_DATA_BYTES, parseTypedData } from '#shared/typed-data-json';
import { readCliqueHeader } from '../../signing/raw-payload';
import type { AnyPayload } from '../../signing/request';
import { recoverSigner } from '../../support/secp256k1';
import { refusal } from '../errors';
import { MAX_DEPTH } from '../limits';
import { readBytes } from './fields';

export type DataPayload = Exclude<AnyPayload, { kind: 'transaction' }>;

export const CONTENT_TYPES = {
  message: 'text/plain',
  validator: 'data/validator',
  'typed-data': 'data/typed',
  'clique-header': 'application/x-clique-header',
} as const;

const object = z.record(z.string(), z.unknown());
const withDomain = z.looseObject({
  domain: object,
  types: z.looseObject({ EIP712Domain: z.array(z.looseObject({ name: z.string() })).optional() }),
});

/** Go writes all five standard fields of a domain, with the unused ones empty. */
function withoutBlanks(input: unknown): unknown {
  const data = withDomain.safeParse(input).data;
  if (!data) return input;
  const declared = new Set(data.types.EIP712Domain?.map(({ name }) => name));
  const isBlank = (value: unknown) => value === null || (value === '' && declared.size > 0);
  const fields = Object.entries(data.domain).filter(
    ([name, value]) => declared.has(name) || !isBlank(value),
  );
  return { ...data, domain: Object.fromEntries(fields) };
}

function parseText(text: string): unknown {
  if (text.length > MAX_TYPED_DATA_BYTES) throw refusal('typed data is over the limit of 512 KiB');
  return parseExactJson(text, { what: 'The typed data', maxDepth: MAX_DEPTH });
}

/** From an object, or from JSON text as ethers and viem send it. */
export function readTypedData(input: unknown): DataPayload {
  try {
    const value = typeof input === 'string' ? parseText(input) : input;
    return { kind: 'typed-data', data: parseTypedData(withoutBlanks(value)) };
  } catch (error) {
    throw refusal(toFailure(error).message);
  }
}

function readValidatorData(data: unknown): DataPayload {
  const fields = object.safeParse(data).data;
  if (!fields) throw refusal('validator input is not a map[string]interface{}');
  const { address = '0x', message = '0x', ...others } = fields;
  const [other] = Object.keys(others);
  if (other !== undefined) throw refusal(`the field "${other.slice(0, 60)}" cannot be honoured`);
  const validator = readBytes(address, 'validator address error: ');
  if (validator === '0x') throw refusal('validator address is undefined');
  if (validator.length !== 42) throw refusal('validator address error: expected 20 bytes');
  const bytes = getBytes(readBytes(message, 'message error: '));
  if (bytes.length === 0) throw refusal('message is undefined');
  return { kind: 'validator', validator: getAddress(validator), message: bytes };
}

/** The manuals' `data/plain`, `text/validator` and `application/clique` mean what they say. */
export function readData(contentType: string, data: unknown): DataPayload {
  const type = contentType.replace(/;.*/s, '').trim().toLowerCase();
  const bytes = () => getBytes(readBytes(data));
  switch (type) {
    case CONTENT_TYPES.message:
    case 'data/plain':
      return { kind: 'message', message: bytes() };
    case CONTENT_TYPES.validator:
    case 'text/validator':
      return readValidatorData(data);
    case CONTENT_TYPES['typed-data']:
      return readTypedData(decodeText(bytes(), 'The typed data'));
    case CONTENT_TYPES['clique-header']:
    case 'application/clique': {
      const header = bytes();
      readCliqueHeader(header);
      return { kind: 'clique-header', header };
    }
    default: {
      const known = Object.values(CONTENT_TYPES).join(', ');
      throw refusal(`content type "${type.slice(0, 60)}" is not one of ${known}`);
    }
  }
}

/** Who signed a personal message. In lower case, as geth writes addresses. */
export function recoverMessageSigner(message: Hex, signature: Hex): Address {
  if (signature.length !== 132) throw refusal('signature must be 65 bytes long');
  if (!/1[bc]$/.test(signature)) throw refusal('invalid Ethereum signature (V is not 27 or 28)');
  try {
    return recoverSigner(hashMessage(getBytes(message)), signature).toLowerCase();
  } catch {
    throw refusal('recovery failed');
  }
}
