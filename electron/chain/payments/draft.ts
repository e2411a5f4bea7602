import { dataSlice, id as hashText } from 'ethers';
import type { Deployment } from '#shared/network';
import type { Purpose } from '#shared/payments';
import { deployCall } from '../contracts/deployment';
import { decodeEscrowCall } from '../contracts/escrow';
import type { Call } from '../reader';
import type { Price } from './pricing';

const APPROVE = dataSlice(hashText('approve(address,uint256)'), 0, 4);

/** A transaction, but for its nonce. */
export interface Draft extends Price {
  call: Call;
  purpose: Purpose;
  isCancellation?: boolean;
  warnings?: string[];
}

export function purposeOf({ to, data = '0x' }: Call, deployment?: Deployment): Purpose {
  if (to === undefined) return { kind: data === deployCall().data ? 'deploy' : 'call' };
  if (to === deployment?.escrow) return { kind: decodeEscrowCall(data)?.name ?? 'call', to };
  if (to !== deployment?.token || !data.startsWith(APPROVE)) return { kind: 'call', to };
  return { kind: /0{64}$/.test(data) ? 'revoke' : 'allow', to: deployment.escrow };
}
