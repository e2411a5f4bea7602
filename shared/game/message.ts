import { TypedDataEncoder, type TypedDataField } from 'ethers';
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

function eip712Domain({ chainId, escrow }: GameDomain) {
  return { name: 'pkt.red', version: '1', chainId, verifyingContract: escrow };
}

export function hashDomain(domain: GameDomain): Hex {
  return TypedDataEncoder.hashDomain(eip712Domain(domain));
}

/** Made once each: making an encoder costs more than using it. */
const encoders: Partial<Record<MessageType, TypedDataEncoder>> = {};

export function messageDigest(domainHash: Hex, { type, fields }: Message): Hex {
  encoders[type] ??= TypedDataEncoder.from({ [type]: STRUCTS[type] });
  return digestOf(domainHash, encoders[type].hash(fields));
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
