import type { AccountChoice } from '../account';
import type { HostingSetup } from '../game/hosting';
import type { Deployment } from '../network';

/** A host's games in play. Times are in epoch milliseconds, and known once a start is confirmed. */
export interface BondsOut {
  games: number;
  bond: bigint;
  /** The last of the players' deadlines. A host that stays until then has ended every game. */
  until?: number;
  /** The first of them. A host that is back by then loses nothing, and nor do its players. */
  backBy?: number;
}

export interface HostingView {
  running: { invite: string; tables: number; problems: string[]; networkName: string } | null;
  /** What was last used on the current network. */
  setup: HostingSetup | null;
  /** Games that were left unfinished under `setup`. Their bonds depend on hosting again. */
  unfinished: number;
}

export interface HostingCalls {
  hosting(): HostingView;
  deployContracts(account: AccountChoice): Deployment;
  startHosting(setup: HostingSetup): void;
  stopHosting(): void;
}
