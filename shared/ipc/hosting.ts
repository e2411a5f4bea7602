import type { AccountChoice } from '../account';
import type { HostingSetup } from '../game/hosting';
import type { Deployment } from '../network';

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
