// What both vendors' libraries take and give, in one form.
import { Signature, type Transaction } from 'ethers';
import { HongbaoError } from '#shared/errors';
import type { StructTypes, TypedData } from '#shared/typed-data';
import { parseTypedData } from '#shared/typed-data-json';

/** EIP-2294's bound. Both libraries hold the chain id in a double, which is exact up to here. */
const MAX_CHAIN_ID = 4_503_599_627_370_476n;

export interface PlainTypedData {
  types: StructTypes & { EIP712Domain: StructTypes[string] };
  primaryType: string;
  domain: object;
  message: Record<string, unknown>;
}

function plainStruct(struct: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(struct).map(([name, value]) => [name, plain(value)]));
}

function plain(value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  if (Array.isArray(value)) return value.map(plain);
  return typeof value === 'object' && value !== null ? plainStruct(value) : value;
}

/** Only the types in use, and every integer as decimal text, which no library misreads. */
export function plainTypedData(data: TypedData): PlainTypedData {
  const { types, primaryType, domain, message } = parseTypedData(data);
  return {
    types: { EIP712Domain: [], ...types },
    primaryType,
    domain: plainStruct(domain),
    message: plainStruct(message),
  };
}

export function assertSignable(unsigned: Transaction, types: number[], model: string): void {
  const type = unsigned.inferType();
  if (!types.includes(type)) {
    throw new HongbaoError('unsupported', `A ${model} cannot sign a type ${type} transaction.`);
  }
  if (unsigned.chainId < 1n || unsigned.chainId > MAX_CHAIN_ID) {
    const message = `A ${model} signs for chain ids from 1 to ${MAX_CHAIN_ID}, not ${unsigned.chainId}.`;
    throw new HongbaoError('unsupported', message);
  }
}

/** `v` may be a parity, 27 or 28, or EIP-155's form: as a number, or hex with or without `0x`. */
export function toSignature({ r, s, v }: { r: string; s: string; v: string | number }): Signature {
  const word = (hex: string) => `0x${hex.replace(/^0x/, '').padStart(64, '0')}`;
  const number = BigInt(typeof v === 'string' ? word(v) : v);
  return Signature.from({ r: word(r), s: word(s), v: Signature.getNormalizedV(number) });
}
