import { Transaction, hashMessage } from 'ethers';
import type { AccountChoice } from '#shared/account';
import type { Offer } from '#shared/game/message';
import type { Deployment, Network } from '#shared/network';
import type { Hex } from '#shared/primitives';
import { hashTypedData, type TypedData } from '#shared/typed-data';
import type { Chain } from '../chain/chain';

export type Payload =
  | { kind: 'transaction'; transaction: Transaction }
  | { kind: 'message'; message: Uint8Array }
  | { kind: 'typed-data'; data: TypedData };

export interface SignRequest {
  account: AccountChoice;
  payload: Payload;
  /** The network it is meant for. A payload for another chain is refused. */
  network?: Network;
  /**
   * Contracts known to be the game's own, and the table's Offer. They only help to explain a
   * payload that proves to be about them; they cannot change what it is shown to do.
   */
  game?: { deployment: Deployment; offer?: Offer };
  /** Cautions that the payload cannot show, such as a low balance. They add to its own. */
  warnings?: string[];
  /** The user's own node for that network, on whose state a transaction is previewed. */
  chain?: Chain;
  /** Withdraws the request. */
  signal?: AbortSignal;
}

export function digestOfPayload(payload: Payload): Hex {
  switch (payload.kind) {
    case 'transaction':
      return payload.transaction.unsignedHash;
    case 'message':
      return hashMessage(payload.message);
    case 'typed-data':
      return hashTypedData(payload.data).digest;
  }
}

/** A copy that the caller cannot change between the showing and the signing. */
export function snapshot(payload: Payload): Payload {
  if (payload.kind !== 'transaction') return structuredClone(payload);
  return { ...payload, transaction: Transaction.from(payload.transaction.unsignedSerialized) };
}
