import type { Transaction } from 'ethers';
import { toFailure } from '#shared/errors';
import type { Preview } from '#shared/preview';
import type { Address } from '#shared/primitives';
import { Queue } from '../../support/queue';
import type { Chain } from '../chain';

/** Never rejects. With no `chain`, the preview says that there is no node to run it on. */
export type Previewer = (request: {
  chain: Chain | undefined;
  from: Address;
  transaction: Transaction;
  signal: AbortSignal;
}) => Promise<Preview>;

/** A chain's previews take turns, as their prompts do, so that many requests start one worker. */
const turns = new WeakMap<Chain, Queue>();

export const previewTransaction: Previewer = async ({ chain, ...request }) => {
  if (!chain) return { kind: 'unavailable', reason: 'There is no node to read the chain from.' };
  const queue = turns.get(chain) ?? new Queue();
  turns.set(chain, queue);
  const run = async () => (await import('./rehearse')).rehearse({ chain, ...request });
  try {
    return await queue.run(run, request.signal);
  } catch (error) {
    return { kind: 'unavailable', reason: toFailure(error).message };
  }
};
