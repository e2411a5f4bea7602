import type { Currency } from '../amount';
import type { Network, NodeHealth, ShownNetwork } from '../network';
import type { Address, Hex } from '../primitives';

export interface NodeView {
  /** Its URL, less whatever could be an API key. */
  address: string;
  /** Present for a known chain's public node. */
  operator?: string | undefined;
}

export type NetworkView = ShownNetwork & { nodes: NodeView[]; health: NodeHealth };

export interface NetworksView {
  networks: NetworkView[];
  current: NetworkView;
  health: NodeHealth;
}

export interface Balance {
  /** Absent for the chain's coin. */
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

export interface NewNetworkDraft extends NetworkDraft {
  /** A known chain's public nodes become its spares. */
  withPublicNodes?: boolean | undefined;
}

export type NodeFindings = Pick<Network, 'chainId' | 'name' | 'confirmations' | 'explorerUrl'>;

export interface NetworkCalls {
  listNetworks(): NetworksView;
  selectNetwork(id: string): void;
  /** Asks a network for a block, which brings its health up to date. */
  checkNetwork(id: string): null;
  probeNode(rpcUrl: string): NodeFindings;
  /** Adds the chain that a node is on, and switches to it. */
  addNetwork(input: NewNetworkDraft & { rpcUrl: string }): void;
  /** Adds a known chain with its public nodes, and switches to it. */
  addKnownNetwork(chainId: bigint): void;
  editNetwork(input: NetworkDraft & { id: string }): void;
  addNode(input: { id: string; rpcUrl: string }): void;
  addPublicNodes(id: string): void;
  /** A node is named by its place in `nodes`. */
  moveNode(input: { id: string; place: number; to: number }): void;
  removeNode(input: { id: string; place: number }): void;
  removeNetwork(id: string): void;
  /** On the current network's explorer, in the system's browser. */
  openExplorer(transactionHash: Hex): void;
  getPlayMoney(address: Address): void;
}
