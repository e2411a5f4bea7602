import { TypedDataEncoder, id, keccak256, type TypedDataField } from 'ethers';
import type { Address, Hex } from '../primitives';
import { DOMAIN_FIELDS, digestOf, type TypedData } from '../typed-data';

/** Where a game is played. Every signature is bound to it. */
export interface GameDomain {
  chainId: bigint;
  escrow: Address;
}

export type Offer = {
  provider: Address;
  commitment: Hex;
  amount: bigint;
  rules: bigint;
  feeBps: bigint;
  startBy: bigint;
  revealWindow: bigint;
};
export type Stake = { session: Hex; provider: Address; amount: bigint; commitment: Hex };
export type Ready = { session: Hex; players: Address[]; commitments: Hex[] };
export type Reveal = { session: Hex; secret: Hex };
export type Settle = { session: Hex; secret: Hex; payouts: bigint[] };
export type Cancel = { session: Hex };

export type Message =
  | { type: 'Offer'; fields: Offer }
  | { type: 'Stake'; fields: Stake }
  | { type: 'Ready'; fields: Ready }
  | { type: 'Reveal'; fields: Reveal }
  | { type: 'Settle'; fields: Settle }
  | { type: 'Cancel'; fields: Cancel };

export type MessageType = Message['type'];
export type SignedMessage = Message & { signer: Address; signature: Hex };
export type Signed<Type extends MessageType> = Extract<SignedMessage, { type: Type }>;

/** A type's position here, counted from 1, is its number in a transcript. */
export const MESSAGE_TYPES = ['Offer', 'Stake', 'Ready', 'Reveal', 'Settle', 'Cancel'] as const;

const struct = (fields: Record<string, string>): TypedDataField[] =>
  Object.entries(fields).map(([name, type]) => ({ name, type }));

export const STRUCTS: Record<MessageType, TypedDataField[]> = {
  Offer: struct({
    provider: 'address',
    commitment: 'bytes32',
    amount: 'uint256',
    rules: 'uint8',
    feeBps: 'uint16',
    startBy: 'uint64',
    revealWindow: 'uint32',
  }),
  Stake: struct({
    session: 'bytes32',
    provider: 'address',
    amount: 'uint256',
    commitment: 'bytes32',
  }),
  Ready: struct({ session: 'bytes32', players: 'address[]', commitments: 'bytes32[]' }),
  Reveal: struct({ session: 'bytes32', secret: 'bytes32' }),
  Settle: struct({ session: 'bytes32', secret: 'bytes32', payouts: 'uint256[]' }),
  Cancel: struct({ session: 'bytes32' }),
};

const NAME = 'pkt.red';
const VERSION = '1';

function eip712Domain({ chainId, escrow }: GameDomain) {
  return { name: NAME, version: VERSION, chainId, verifyingContract: escrow };
}

const encodeType = (name: string, fields: TypedDataField[]) =>
  TypedDataEncoder.from({ [name]: fields }).encodeType(name);

let domainPrefix: string | undefined;

export function hashDomain(domain: GameDomain): Hex {
  const words = [domain.chainId, domain.escrow].map(toWord).join('');
  domainPrefix ??= [id(encodeType('EIP712Domain', DOMAIN_FIELDS)), id(NAME), id(VERSION)]
    .map(toWord)
    .join('');
  return keccak256(`0x${domainPrefix}${words}`);
}

export type Field = string | bigint | string[] | bigint[];

/** In struct order. */
export function fieldsOf(message: Message): Field[] {
  const fields: Record<string, Field> = message.fields;
  return STRUCTS[message.type].flatMap(({ name }) =>
    fields[name] === undefined ? [] : [fields[name]],
  );
}

function toWord(field: Field): string {
  if (Array.isArray(field)) return keccak256(`0x${field.map(toWord).join('')}`).slice(2);
  return (typeof field === 'bigint' ? field.toString(16) : field.slice(2)).padStart(64, '0');
}

const typeHashes: Partial<Record<MessageType, Hex>> = {};

/**
 * The EIP-712 digest of a message whose fields are in range, as decoded ones are. Each field here is
 * one word, and ethers' general encoder would take longer than checking the signature does.
 */
export function messageDigest(domainHash: Hex, message: Message): Hex {
  const { type } = message;
  typeHashes[type] ??= id(encodeType(type, STRUCTS[type]));
  return digestOf(domainHash, keccak256(typeHashes[type] + fieldsOf(message).map(toWord).join('')));
}

export function sessionOf(domain: GameDomain, offer: Offer): Hex {
  return messageDigest(hashDomain(domain), { type: 'Offer', fields: offer });
}

export function toTypedData(domain: GameDomain, { type, fields }: Message): TypedData {
  return {
    types: { EIP712Domain: DOMAIN_FIELDS, [type]: STRUCTS[type] },
    primaryType: type,
    domain: eip712Domain(domain),
    message: fields,
  };
}
