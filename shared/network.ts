import type { Address } from './primitives';

export interface Network {
  id: string;
  name: string;
  chainId: bigint;
  /** How many blocks, counting its own, make a transaction final enough to act on. */
  confirmations: number;
  playMoney: boolean;
}

/** One set of the game's contracts. */
export interface Deployment {
  token: Address;
  escrow: Address;
  verifier: Address;
}

export const PRACTICE_NETWORK: Network = {
  id: 'practice',
  name: 'Practice network',
  chainId: 31337n,
  confirmations: 1,
  playMoney: true,
};
