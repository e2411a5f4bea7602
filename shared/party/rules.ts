import { ONE_PKT } from '../amount';
import type { Network } from '../network';

export const MAX_NAME_LENGTH = 24;
export const MAX_GREETING_LENGTH = 60;
export const MAX_BOTS = 4;
/** People who have been let in, and people at the door. */
export const MAX_GUESTS = 30;

export const DEFAULT_STAKE = 10n * ONE_PKT;
export const MAX_PARTY_STAKE = 100_000n * ONE_PKT;
export const DEFAULT_GREETING = 'Good luck and great fortune!';
/** A welcome gift, and the budget that a guest allows, in stakes. */
export const STAKES_IN_A_GIFT = 20n;

/** No network in the public chain registry has an id in this range. */
export const PLAY_CHAIN_IDS = { first: 8_880_000_000_000n, count: 1_000_000_000 };

export function isPlayChainId(chainId: bigint): boolean {
  const { first, count } = PLAY_CHAIN_IDS;
  return chainId >= first && chainId < first + BigInt(count);
}

const PLAY_NETWORK_PREFIX = 'party-';

/** A party's own chain. Its host says nothing about it but the id. */
export function playNetworkOf(partyId: string, chainId: bigint): Network {
  const id = PLAY_NETWORK_PREFIX + partyId;
  return { id, name: 'Party', chainId, confirmations: 1, playMoney: true };
}

/** The party whose host runs this network, if it is such a one. */
export function partyBehind({ id, chainId, playMoney }: Network): string | undefined {
  const isParty = playMoney && id.startsWith(PLAY_NETWORK_PREFIX) && isPlayChainId(chainId);
  return isParty ? id.slice(PLAY_NETWORK_PREFIX.length) : undefined;
}
