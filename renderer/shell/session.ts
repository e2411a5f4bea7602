import { createContext, use } from 'react';
import type { AccountView } from '#shared/ipc/accounts';
import type { Network } from '#shared/network';
import type { Place } from '#shared/sections';

/** What every screen after the first run can count on. */
export interface Session {
  account: AccountView;
  accounts: AccountView[];
  network: Network;
  go: (place: Place) => void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error('This screen is outside the shell.');
  return session;
}

/** How often to read a chain for what changes unannounced. Real nodes count their requests. */
export function useRefreshMs(): number {
  return useSession().network.playMoney ? 12_000 : 60_000;
}

export function nameOf({ label, walletName }: AccountView): string {
  return label ?? walletName;
}
