import type { AccountChoice } from '../account';
import type { HostingSetup } from '../game/hosting';
import type { Deployment } from '../network';
import type { Address } from '../primitives';

/** A host's games in play. Times are in epoch milliseconds, and known once a start is confirmed. */
export interface BondsOut {
  games: number;
  bond: bigint;
  /** Just after the last of the players' deadlines. A host that stays until then has ended every game. */
  until?: number;
  /** Just before the first of them. A host that is back by then loses nothing. */
  backBy?: number;
}

export interface RunningHost extends BondsOut {
  invite: string;
  networkName: string;
  isFirstEscrow: boolean;
  problems: string[];
}

export interface HostingView {
  running: RunningHost | null;
  /** What was last used on the current network. */
  setup: HostingSetup | null;
}

/** One account's tables on one escrow. */
export interface HostIdentity {
  chainId: bigint;
  escrow: Address;
  address: Address;
}

/** What could cost a bond, on any network. */
export interface HostingAlarms {
  /** Games that nothing is hosting. */
  unfinished: (BondsOut & { host: HostIdentity })[];
  /** Those of a running host that has a bond out. */
  problems: string[];
}

export interface HostingCalls {
  hosting(): HostingView;
  hostingAlarms(): HostingAlarms;
  deployContracts(account: AccountChoice): Deployment;
  startHosting(setup: HostingSetup): void;
  resumeHosting(host: HostIdentity): void;
  /** It first puts the secrets of games in play on-chain, and stays on if it cannot, unless `anyway`. */
  stopHosting(how?: 'anyway'): void;
}
