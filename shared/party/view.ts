// A party as the window and the terminal show it.
import type { Currency } from '../amount';
import type { Settlement } from '../game/settlement';
import type { ShownNetwork } from '../network';
import type { Address } from '../primitives';

/** What someone wants of the next game. `ready` lasts until they have staked in it. */
export const WISHES = ['undecided', 'ready', 'watching'] as const;
export type Wish = (typeof WISHES)[number];

export interface Person {
  address: Address;
  /** A saved contact's name if there is one, and otherwise their own word for it. */
  name: string;
  isContact: boolean;
  isYou: boolean;
  isHost: boolean;
  /** One of the host's bots. */
  isBot: boolean;
  isHere: boolean;
  wish: Wish;
  /** In the game that is under way. */
  hasStaked: boolean;
  /** The evening's score, as the host has counted it. */
  net: bigint;
  games: number;
}

export type PartyStage =
  /** The host is setting up, or the guest has yet to reach it. */
  | 'connecting'
  /** It plays on `missingChain`, for which the user has no network. */
  | 'needs-network'
  | 'at-door'
  /** No clock runs. */
  | 'gathering'
  | 'staking'
  | 'playing'
  | 'turned-away'
  | 'ended';

/** A finished game, worked out from its transcript. */
export interface PartyDraw {
  /** Counts the party's games from 1. */
  number: number;
  players: Person[];
  settlement: Settlement;
}

export interface PartyView {
  isHosting: boolean;
  stage: PartyStage;
  /** Nothing while a new party is being set up. */
  invite?: string | undefined;
  /** A passing trouble, with its remedy. */
  problem?: string | undefined;
  missingChain?: bigint | undefined;
  /** Known once the host has been reached. */
  table?: { network: ShownNetwork; stake: bigint; greeting: string } | undefined;
  you: Address;
  wish: Wish;
  /** Up to five, for the game that is under way or else the next. */
  seats: Person[];
  /** Everyone else who has been let in, in the order in which they will get a seat. */
  watchers: Person[];
  /** Only the host sees them. */
  atDoor: Person[];
  /** How many empty seats the host's bots may fill. */
  bots: number;
  /** Why your last Stake was not signed or not taken. It stays until you are ready again. */
  refusal?: string | undefined;
  /** Your latest game at this party. */
  gameId?: string | undefined;
  /** The latest draw, whether or not you played in it. */
  lastDraw?: PartyDraw | undefined;
  /** For the host: no game can start until the hosting account is given more gas. */
  needsGas: boolean;
}

/** What is left in the accounts that host the user's parties on one network. */
export interface PartyFunds {
  coins: bigint;
  coin: Currency;
  pkt: bigint;
}
