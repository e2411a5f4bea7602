import type { Currency } from '../amount';
import type { Network, NodeHealth } from '../network';
import type { Address } from '../primitives';

export interface NetworksView {
  networks: Network[];
  current: Network;
  health: NodeHealth;
}

export interface Balance {
  /** Absent for ETH. */
  token?: Address;
  currency: Currency;
  amount: bigint;
}

export interface NetworkCalls {
  listNetworks(): NetworksView;
  selectNetwork(id: string): void;
  /** On the current network. */
  balances(address: Address): Balance[];
  getPlayMoney(address: Address): void;
}
