import { useEffect, useState } from 'react';
import { useRead } from '../ipc/hooks';
import { useRefreshMs, useSession } from '../shell/session';

/** Only the account in use is polled, so a long list costs the node no more than a short one. */
export function useBalances(address: string, { enabled = true, isPolled = true } = {}) {
  const { network } = useSession();
  const refreshMs = useRefreshMs();
  return useRead('balances', address, {
    on: ['balances'],
    everyMs: isPolled ? refreshMs : undefined,
    scope: network.id,
    enabled,
  });
}

/** The first balances start the practice chain, which should not compete with drawing the window. */
export function useAfterFirstPaint(): boolean {
  const [isPainted, setPainted] = useState(false);
  useEffect(() => {
    const callback = requestIdleCallback(() => setPainted(true), { timeout: 300 });
    return () => cancelIdleCallback(callback);
  }, []);
  return isPainted;
}
