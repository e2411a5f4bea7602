import { Transaction, hashMessage, keccak256 } from 'ethers';
import type { AccountChoice } from '#shared/account';
import type { Currency } from '#shared/amount';
import type { Offer } from '#shared/game/message';
import type { Deployment, Network } from '#shared/network';
import type { Preview } from '#shared/preview';
import type { Address, Hex } from '#shared/primitives';
import type { PromptSubject } from '#shared/prompt';
import { hashTypedData, type TypedData } from '#shared/typed-data';
import type { MethodHints } from './findings/calldata';
import type { Finding } from './findings/finding';
import { preimageOf, type RawPayload } from './raw-payload';

/** What every kind of wallet can sign. */
export type Payload =
  | { kind: 'transaction'; transaction: Transaction }
  | { kind: 'message'; message: Uint8Array }
  | { kind: 'typed-data'; data: TypedData };

export type AnyPayload = Payload | RawPayload;

export interface PreviewRequest {
  from: Address;
  transaction: Transaction;
  signal: AbortSignal;
}

/**
 * Contracts known to be the game's own, and its table. They only help to explain a payload that
 * proves to be about them; they cannot change what it is shown to do.
 */
export interface GameContext {
  deployment: Deployment;
  offer?: Offer;
  /** The players' deadline, once the start is confirmed. */
  deadline?: bigint | undefined;
  /** The guard has the gas to act in this game. */
  isGuarded?: boolean;
}

export interface SignRequest {
  account: AccountChoice;
  payload: AnyPayload;
  /** The network it is meant for. A payload for another chain is refused. */
  network?: Network;
  game?: GameContext;
  /** Cautions that the payload cannot show, such as a low balance. They add to its own. */
  warnings?: string[];
  /** Tokens that the user knows, so that a call to one shows its amounts in that token. */
  tokens?: (Currency & { address: Address })[];
  /** Set when another program asks. */
  outside?: PromptSubject['outside'];
  /** Method signatures with which to try decoding calldata. One counts only if it fits exactly. */
  hints?: MethodHints;
  /** What was found in the caller's wording of the request. They add to the payload's own. */
  findings?: Finding[];
  /** Runs a transaction on the state of the user's own node for that network. */
  preview?: ((request: PreviewRequest) => Promise<Preview>) | undefined;
  /** Withdraws the request. */
  signal?: AbortSignal;
}

export function digestOfPayload(payload: AnyPayload): Hex {
  switch (payload.kind) {
    case 'transaction':
      return payload.transaction.unsignedHash;
    case 'message':
      return hashMessage(payload.message);
    case 'typed-data':
      return hashTypedData(payload.data).digest;
    default:
      return keccak256(preimageOf(payload));
  }
}

/** A copy that the caller cannot change between the showing and the signing. */
export function snapshot(payload: AnyPayload): AnyPayload {
  if (payload.kind !== 'transaction') return structuredClone(payload);
  return { ...payload, transaction: Transaction.from(payload.transaction.unsignedSerialized) };
}
