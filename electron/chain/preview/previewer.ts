import type { Transaction } from 'ethers';
import type { Preview } from '#shared/preview';
import type { Address } from '#shared/primitives';
import type { Chain } from '../chain';

/** Never rejects. With no `chain`, the preview says that there is no node to run it on. */
export type Previewer = (request: {
  chain: Chain | undefined;
  from: Address;
  transaction: Transaction;
  signal: AbortSignal;
}) => Promise<Preview>;

export const previewTransaction: Previewer = () =>
  Promise.resolve({ kind: 'unavailable', reason: 'There is no preview.' });
