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

export function nameOf({ label, walletName }: AccountView): string {
  return label ?? walletName;
}
