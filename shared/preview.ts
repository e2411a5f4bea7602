import type { Currency } from './amount';
import type { Address } from './primitives';

/** Its symbol and decimals are the contract's own claims. Only its address identifies it. */
export interface TokenInfo {
  address: Address;
  symbol?: string;
  decimals?: number;
}

export type Asset =
  | { kind: 'eth' }
  | { kind: 'token'; token: TokenInfo }
  | { kind: 'nft'; token: TokenInfo; id: bigint };

/** Net, and without the network fee. */
export interface BalanceChange {
  holder: Address;
  asset: Asset;
  amount: bigint;
}

export type AllowanceScope =
  | { kind: 'amount'; amount: bigint }
  | { kind: 'item'; id: bigint }
  | { kind: 'collection'; granted: boolean };

/** What `spender` could take from the account afterwards. */
export interface Allowance {
  token: TokenInfo;
  spender: Address;
  scope: AllowanceScope;
  /** Who keeps it, if not the token. It leaves the token's own allowance as it was. */
  through?: 'Permit2' | undefined;
}

export type FrameType =
  'CALL' | 'CALLCODE' | 'DELEGATECALL' | 'STATICCALL' | 'CREATE' | 'CREATE2' | 'SELFDESTRUCT';

/** One frame of a call tree, with its data decoded as far as it is known. */
export interface CallRow {
  depth: number;
  type: FrameType;
  from: Address;
  to: Address;
  value: bigint;
  gas: bigint;
  gasUsed: bigint;
  /** A function's name, or its selector if that is unknown. */
  method?: string;
  input?: string;
  output?: string;
  error?: string;
  /** It failed, or a frame around it did. */
  undone: boolean;
}

export interface Rehearsal {
  kind: 'ran';
  account: Address;
  /** What the fee, the calls' values and assets of kind `eth` are in. */
  coin: Currency;
  /** The block on whose state it ran. */
  block: bigint;
  /** Why it would revert. */
  failure?: string;
  /** The account's own come first. */
  changes: BalanceChange[];
  allowances: Allowance[];
  created: Address[];
  /** Contracts whose storage it changes in ways that none of the above explains. */
  unexplained: Address[];
  gasUsed: bigint;
  fee: bigint;
  /** Reasons to doubt this preview in particular. */
  cautions: string[];
  /** In the order entered. */
  calls: CallRow[];
  callsLeftOut: number;
}

/** What a transaction would do, found by running it on this computer. */
export type Preview =
  | Rehearsal
  /** No block could hold it as things stand. */
  | { kind: 'invalid'; reason: string }
  /** Nothing is known. */
  | { kind: 'unavailable'; reason: string };
