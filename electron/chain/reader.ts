import type { Address, Hex } from '#shared/primitives';

/** What a transaction or a read asks of the chain. No `to` means a contract creation. */
export interface Call {
  to?: Address;
  data?: Hex;
  value?: bigint;
  /** Set where estimating would show the node something that the user has not yet approved. */
  gasLimit?: bigint;
}

export interface LogQuery {
  address: Address;
  topics: (Hex | Hex[] | null)[];
  fromBlock: number;
  toBlock: number;
}

export interface ChainLog {
  topics: readonly Hex[];
  data: Hex;
  blockNumber: number;
  transactionHash: Hex;
}

/** The little that contract bindings need of a node. */
export interface ChainReader {
  /** At the latest block unless one is given. A revert rejects with `transaction-failed`. */
  call(call: Call, blockNumber?: number): Promise<Hex>;
  logs(query: LogQuery): Promise<ChainLog[]>;
  code(address: Address): Promise<Hex>;
}
