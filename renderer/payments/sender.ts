import type { Sender } from '#shared/ipc/payments';
import { useRead } from '../ipc/hooks';
import { useSession } from '../shell/session';

export const REFRESH_MS = 12_000;

export function useSender(): Sender {
  const { account, network } = useSession();
  return { networkId: network.id, account: { address: account.address, url: account.url } };
}

export function useHoldings() {
  const { account, network } = useSession();
  const options = { everyMs: REFRESH_MS, scope: network.id };
  return useRead('holdings', account.address, { on: ['balances'], ...options });
}

export function useContacts() {
  return useRead('contacts', undefined, { on: ['payments'] });
}
