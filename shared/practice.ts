import { ONE_PKT } from './amount';
import type { Network } from './network';

export const PRACTICE_NETWORK: Network = {
  id: 'practice',
  name: 'Practice network',
  chainId: 31337n,
  confirmations: 1,
  playMoney: true,
};

/** Stands for the practice provider's URL, whose port changes from run to run. */
export const PRACTICE_HOST = 'practice';
/** The same, for a game that was begun on the practice network's first escrow. */
export const FIRST_PRACTICE_HOST = 'practice-first';

/** What one visit to the faucet gives. */
export const FAUCET_GRANT = { pkt: 1000n * ONE_PKT, eth: 10n ** 18n };
