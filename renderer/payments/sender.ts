import type { Sender } from '#shared/ipc/payments';
import { useRead } from '../ipc/hooks';
import { useRefreshMs, useSession } from '../shell/session';

export function useSender(): Sender {
  const { account, network } = useSession();
  return { networkId: network.id, account: { address: account.address, url: account.url } };
}

export function useHoldings() {
  const { account, network } = useSession();
  const options = { everyMs: useRefreshMs(), scope: network.id };
  return useRead('holdings', account.address, { on: ['balances'], ...options });
}

export function useContacts() {
  return useRead('contacts', undefined, { on: ['payments'] });
}
