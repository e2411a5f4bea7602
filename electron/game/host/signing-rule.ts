import type { Deployment, Network } from '#shared/network';
import type { Address } from '#shared/primitives';
import { chainIdOf } from '../../signing/check';
import type { Payload } from '../../signing/request';

/**
 * The standing rule of a host: game messages for one escrow, calls to that escrow, and the empty
 * transfer to itself that fills a nonce gap. Nothing under it can send coins or tokens elsewhere.
 */
export function hostRule(network: Network, { escrow }: Deployment, host: Address) {
  return (payload: Payload): boolean => {
    if (payload.kind === 'message' || chainIdOf(payload) !== network.chainId) return false;
    if (payload.kind === 'typed-data') {
      const { domain, primaryType } = payload.data;
      const isHostMessage = ['Offer', 'Ready', 'Settle', 'Cancel'].includes(primaryType);
      return isHostMessage && domain.name === 'pkt.red' && domain.verifyingContract === escrow;
    }
    const { to, value, data } = payload.transaction;
    return value === 0n && (to === escrow || (to === host && data === '0x'));
  };
}
