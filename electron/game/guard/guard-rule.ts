import type { Address, Hex } from '#shared/primitives';
import { decodeEscrowCall } from '../../signing/escrow-call';
import type { Payload } from '../../signing/request';
import type { PlayedRecord } from '../record';

export interface GuardedGame {
  chainId: bigint;
  escrow: Address;
  session: Hex;
  /** Its secret may yet have to be recorded. */
  isExposed: boolean;
}

export function guardedGameOf({ session, play }: PlayedRecord, isExposed: boolean): GuardedGame {
  return { chainId: play.network.chainId, escrow: play.deployment.escrow, session, isExposed };
}

/** What the guard may act for, as of now. */
export interface GuardScope {
  games(): GuardedGame[];
  /** Whether the user can sign for this address. */
  isUsersAccount(address: Address): boolean;
}

/**
 * The guard's standing rule: record, settle or expire one of the user's live games; return its gas
 * to the user; and the empty transfer to itself that fills a nonce gap.
 */
export function guardRule(scope: GuardScope, own: Address[]) {
  return (payload: Payload): boolean => {
    if (payload.kind !== 'transaction') return false;
    const { chainId, to, value, data, authorizationList } = payload.transaction;
    if (!to || authorizationList?.length) return false;
    if (data === '0x') return scope.isUsersAccount(to) || (value === 0n && own.includes(to));
    const session = decodeEscrowCall(data)?.session;
    const isItsGame = (game: GuardedGame) =>
      game.chainId === chainId && game.escrow === to && game.session === session;
    return value === 0n && scope.games().some(isItsGame);
  };
}
