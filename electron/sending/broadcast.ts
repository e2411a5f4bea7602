import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { NodeRefusal } from '../chain/node/refusal';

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
