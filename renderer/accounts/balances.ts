import { useEffect, useState } from 'react';
import { useRead } from '../ipc/hooks';
import { useRefreshMs, useSession } from '../shell/session';

export function useBalances(address: string, { enabled = true } = {}) {
  const { network } = useSession();
  return useRead('balances', address, {
    on: ['balances'],
    everyMs: useRefreshMs(),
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
