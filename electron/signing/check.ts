import { HongbaoError } from '#shared/errors';
import type { HeldAccount } from '../accounts/manager';
import type { Payload, SignRequest } from './request';

export function chainIdOf(payload: Payload): bigint | undefined {
  if (payload.kind === 'message') return undefined;
  if (payload.kind === 'transaction') return payload.transaction.chainId;
  const { types, domain } = payload.data;
  // A chain id that the domain's type does not declare is not signed, so it binds nothing.
  if (!types.EIP712Domain?.some(({ name }) => name === 'chainId')) return undefined;
  return BigInt(String(domain.chainId));
}

/** Refuses what should not even be put to the user. */
export function checkRequest({ payload, network }: SignRequest, holder: HeldAccount): void {
  if (holder.wallet.status().state === 'watch-only') {
    const message = `${holder.account.address} is watch-only. Import its key to sign with it.`;
    throw new HongbaoError('unsupported', message);
  }
  const chainId = chainIdOf(payload);
  if (network && chainId !== undefined && chainId !== network.chainId) {
    const message = `The request is for chain ${chainId}, but ${network.name} is chain ${network.chainId}.`;
    throw new HongbaoError('wrong-network', message);
  }
}
