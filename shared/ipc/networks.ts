import type { Currency } from '../amount';
import type { Network, NodeHealth } from '../network';
import type { Address, Hex } from '../primitives';

/** A node's URL often holds an API key, so a page gets only its masked form, as `node`. */
export interface NetworkView extends Omit<Network, 'rpcUrl'> {
  node?: string | undefined;
  health: NodeHealth;
}

export interface NetworksView {
  networks: NetworkView[];
  current: NetworkView;
  health: NodeHealth;
}

export interface Balance {
  /** Absent for ETH. */
  token?: Address;
  currency: Currency;
  amount: bigint;
}

/** What is left out keeps its default, or its present value. An empty explorer means none. */
export interface NetworkDraft {
  name?: string | undefined;
  confirmations?: number | undefined;
  explorerUrl?: string | undefined;
}

export type NodeFindings = Pick<Network, 'chainId' | 'name' | 'confirmations'>;

export interface NetworkCalls {
  listNetworks(): NetworksView;
  selectNetwork(id: string): void;
  /** Asks every added node for a block, which brings its health up to date. */
  checkNetworks(): null;
  probeNode(rpcUrl: string): NodeFindings;
  addNetwork(input: NetworkDraft & { rpcUrl: string }): void;
  editNetwork(input: NetworkDraft & { id: string; rpcUrl?: string | undefined }): void;
  removeNetwork(id: string): void;
  /** On the current network's explorer, in the system's browser. */
  openExplorer(transactionHash: Hex): void;
  getPlayMoney(address: Address): void;
}
