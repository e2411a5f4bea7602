import { TypedDataEncoder, keccak256, type TypedDataField } from 'ethers';
import type { Hex } from './primitives';

export type StructTypes = Record<string, TypedDataField[]>;

/** EIP-712 data in the shape of `eth_signTypedData_v4`: `types` includes `EIP712Domain`. */
export interface TypedData {
  types: StructTypes;
  primaryType: string;
  domain: Record<string, unknown>;
  message: Record<string, unknown>;
}

export interface TypedDataHashes {
  domainHash: Hex;
  messageHash: Hex;
  /** What is signed. */
  digest: Hex;
}

/** The usual four-field domain. */
export const DOMAIN_FIELDS: TypedDataField[] = [
  { name: 'name', type: 'string' },
  { name: 'version', type: 'string' },
  { name: 'chainId', type: 'uint256' },
  { name: 'verifyingContract', type: 'address' },
];

/** ethers takes only the types that a struct uses, while callers may declare more. */
function typesUsedBy(name: string, types: StructTypes, used: StructTypes = {}): StructTypes {
  const fields = Object.hasOwn(types, name) ? types[name] : undefined;
  if (!fields || Object.hasOwn(used, name)) return used;
  used[name] = fields;
  for (const { type } of fields) typesUsedBy(type.replace(/\[.*/, ''), types, used);
  return used;
}

export function digestOf(domainHash: Hex, messageHash: Hex): Hex {
  return keccak256(`0x1901${domainHash.slice(2)}${messageHash.slice(2)}`);
}

export function hashTypedData({ types, primaryType, domain, message }: TypedData): TypedDataHashes {
  const hash = (name: string, value: Record<string, unknown>) =>
    TypedDataEncoder.hashStruct(name, typesUsedBy(name, types), value);
  const domainHash = hash('EIP712Domain', domain);
  const messageHash = hash(primaryType, message);
  return { domainHash, messageHash, digest: digestOf(domainHash, messageHash) };
}
