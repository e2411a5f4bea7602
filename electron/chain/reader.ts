import type { Address, Hex } from '#shared/primitives';

/** What a transaction or a read asks of the chain. No `to` means a contract creation. */
export interface Call {
  to?: Address;
  data?: Hex;
  value?: bigint;
  /** Priced in its place, where the call itself holds a secret that no node may see yet. */
  standIn?: StandIn;
}

/** A call of the same size and work, on made-up data. It succeeds once `storage` is pretended. */
export interface StandIn {
  to: Address;
  data: Hex;
  storage: { slot: Hex; value: Hex };
  /** How many empty slots it fills. Chains differ most in what they charge for that. */
  newSlots: number;
}

export interface LogFilter {
  address: Address;
  /** In order. A list stands for any of its members. */
  topics: Hex[][];
}

export interface ChainLog {
  address: Hex;
  topics: readonly Hex[];
  data: Hex;
  blockNumber: number;
  transactionHash: Hex;
}

/** The little that contract bindings need of a node. Each reads the latest block unless given one. */
export interface ChainReader {
  /** A revert rejects with `transaction-failed`. */
  call(call: Call, blockNumber?: number): Promise<Hex>;
  code(address: Address, blockNumber?: number): Promise<Hex>;
  storage(address: Address, slot: Hex, blockNumber?: number): Promise<Hex>;
}
