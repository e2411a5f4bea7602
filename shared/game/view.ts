// Games as the window and the terminal show them.
import type { Currency } from '../amount';
import type { ShownNetwork } from '../network';
import type { Address, Hex } from '../primitives';
import type { Terms } from './rules';
import type { Settlement } from './settlement';
import type { Verdict } from './verdict';

export interface TableListing {
  session: Hex;
  terms: Terms;
  seated: number;
  revealWindow: number;
  /** Why the wallet will not sit here, if it will not. */
  objection?: string | undefined;
}

export interface LobbyView {
  provider: Address;
  escrow: Address;
  token: Address;
  tables: TableListing[];
  /** What to know of this host and its escrow before sitting down. */
  cautions: string[];
}

/** The wallet's own gas key, on one network. */
export interface GuardView {
  /** It has none until it is first funded. */
  address: Address | undefined;
  balance: bigint;
  coin: Currency;
  /** How many live games it watches over there. */
  games: number;
}

/** What stands between an account and a seat. */
export interface Readiness {
  pkt: bigint;
  /** What the escrow may still draw, less the stakes that are signed and waiting. */
  budget: bigint;
  warnings: string[];
  /** The guard has the gas to keep this stake too. */
  isGuarded: boolean;
  /** What the guard should be given, if it needs gas and this account can spare it. */
  guardNeeds?: bigint | undefined;
}

export type GamePhase =
  /** Seats are filling, or the start is on its way to the chain. */
  | 'seating'
  | 'confirming'
  /** The table is off, but the signed Stake could still be used until its time is up. */
  | 'lapsing'
  | 'revealing'
  /** The players' deadline has passed, and the game has yet to be paid. */
  | 'closing'
  | 'ending'
  /** Another Hongbao process is playing it. */
  | 'elsewhere'
  | 'over';

export const GAME_ACTIONS = ['reveal', 'reveal-on-chain', 'settle', 'expire'] as const;
export type GameAction = (typeof GAME_ACTIONS)[number];

export const OUTCOMES = [
  'settled',
  'provider-withheld',
  'players-withheld',
  'never-started',
  'not-seated',
  'abandoned',
] as const;
export type OutcomeKind = (typeof OUTCOMES)[number];

/** Ways in which a host was caught out. */
export const FINDINGS = [
  'bad-message',
  'wrong-payout',
  'rewrote-transcript',
  'false-start',
  'swapped-seats',
  'started-after-cancel',
  'dropped-reveal',
  'sat-on-reveal',
] as const;
export type Finding = (typeof FINDINGS)[number];

export interface SeatView {
  player: Address;
  isYou: boolean;
  /** Once the game is paid: on the chain. Until then, to the host will do. */
  revealed: boolean;
  /** The host's transcript holds this seat's Reveal. */
  acknowledged: boolean;
}

export interface GameSummary {
  id: string;
  createdAt: number;
  session: Hex;
  terms: Terms;
  verdict: Verdict['verdict'];
  /** Absent for an imported transcript, as is everything below. */
  account?: Address | undefined;
  network?: ShownNetwork | undefined;
  outcome?: OutcomeKind | undefined;
  /** What the account gained or lost. */
  net?: bigint | undefined;
  /** The host, if it acknowledged a Reveal and then sat on it. */
  satOnBy?: Address | undefined;
  /** A result that the user has not looked at yet. */
  sealed: boolean;
}

export interface GameView extends Omit<GameSummary, 'verdict'> {
  verdict: Verdict;
  chainId: bigint;
  escrow: Address;
  provider: Address;
  isFirstEscrow: boolean;
  phase: GamePhase;
  seats: SeatView[];
  /** When this phase's time runs out, on the local clock but worked out from the chain's. */
  endsAt?: number | undefined;
  actions: GameAction[];
  /** The action whose approval is being asked for now. */
  asking?: GameAction | undefined;
  /** The user said no to the first of `actions`. It waits until they ask for it. */
  declined?: boolean;
  /** A passing trouble, such as a node that is down. */
  problem?: string | undefined;
  /** Set while the wallet cannot see the game and the stake is not yet safe. It says what to do. */
  risk?: string | undefined;
  /** While it is played here: nothing that happens from now on can cost the stake. */
  isSafeToLeave?: boolean;
  /** `reveal-on-chain` can be asked for now, whether or not it is due. */
  canRecord?: boolean;
  /** The guard has the gas to act in this game with no prompt. */
  isGuarded?: boolean;
  findings: Finding[];
  settlement?: Settlement | undefined;
  /** What the escrow paid each seat, and in which transaction. */
  paid?: { payouts: bigint[]; transactionHash: Hex } | undefined;
}

export interface HistoryPage {
  total: number;
  games: GameSummary[];
  /** What is wrong with each file of this page that would not open. */
  unreadable: string[];
}
