import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { NodeRefusal } from '../chain/node/refusal';
import { backOffMs } from '../support/loop';

const LOOKS_WHEN_IN_DOUBT = 5;

/** Sending it twice is no error. After any failure but a `NodeRefusal`, it may have arrived. */
export async function broadcast(chain: Chain, signed: Hex): Promise<void> {
  try {
    await chain.node.request('eth_sendRawTransaction', [signed], z.unknown());
  } catch (error) {
    if (!(error instanceof NodeRefusal)) throw error;
    if (error.kind === 'duplicate') return;
    throw error.kind === 'lost' ? new HongbaoError('network-unreachable', error.message) : error;
  }
}

/**
 * Whether a refused transaction may be out all the same. A gateway that tries twice is told that the
 * nonce is used, by this very transaction, and the backend that is asked next may not have seen it.
 */
export async function mayHaveArrived(chain: Chain, hash: Hex, { kind, reason }: NodeRefusal) {
  const looks = kind === 'unclear' || /nonce/i.test(reason) ? LOOKS_WHEN_IN_DOUBT : 1;
  for (let look = 1; ; look++) {
    if (await chain.knows(hash).catch(() => true)) return true;
    if (look === looks) return false;
    await sleep(backOffMs(look));
  }
}
