import type { Address } from './primitives';

export interface Account {
  address: Address;
  /** Where its key lives, such as `keystore:///path/to/file`. Tells two copies of a key apart. */
  url: string;
  /** The derivation path, for an account that comes from a seed. */
  path?: string;
}

/** Names an account. The URL matters only when several wallets hold the address. */
export interface AccountChoice {
  address: Address;
  url?: string;
}

export interface WalletStatus {
  state: 'ready' | 'locked' | 'needs-attention' | 'disconnected' | 'watch-only';
  /** What the user should do about it, in plain words. */
  instruction?: string;
}
