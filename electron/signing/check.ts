import { HongbaoError } from '#shared/errors';
import type { HeldAccount } from '../accounts/manager';
import type { AnyPayload, SignRequest } from './request';

export function chainIdOf(payload: AnyPayload): bigint | undefined {
  if (payload.kind === 'transaction') return payload.transaction.chainId;
  if (payload.kind !== 'typed-data') return undefined;
  const { types, domain } = payload.data;
  // A chain id that the domain's type does not declare is not signed, so it binds nothing.
  const declared = types.EIP712Domain?.find(({ name }) => name === 'chainId');
  if (!declared || !/^u?int\d*$/.test(declared.type)) return undefined;
  return BigInt(String(domain.chainId));
}

export function checkHolder({ wallet, account }: HeldAccount): void {
  if (wallet.status().state !== 'watch-only') return;
  const message = `${account.address} is watch-only. Import its key to sign with it.`;
  throw new HongbaoError('unsupported', message);
}

/** In words, if the payload is bound to a chain other than the network's. */
export function chainMismatch({ payload, network }: SignRequest): string | undefined {
  const chainId = chainIdOf(payload);
  if (!network || chainId === undefined || chainId === network.chainId) return undefined;
  return `The request is for chain ${chainId}, but ${network.name} is chain ${network.chainId}.`;
}

/** Another program may have cause to sign typed data for another chain, so that is only a finding. */
export function checkChain(request: SignRequest): void {
  if (request.outside && request.payload.kind === 'typed-data') return;
  const mismatch = chainMismatch(request);
  if (mismatch) throw new HongbaoError('wrong-network', mismatch);
}
