import { useRead } from '../ipc/hooks';
import { useSession } from '../shell/session';

const REFRESH_MS = 12_000;

export function useBalances(address: string, { enabled = true } = {}) {
  const { network } = useSession();
  return useRead('balances', address, {
    on: ['balances'],
    everyMs: REFRESH_MS,
    scope: network.id,
    enabled,
  });
}
