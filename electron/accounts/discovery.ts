import { PATH_SCHEMES } from '#shared/derivation-path';
import type { Address } from '#shared/primitives';
import type { UsageCheck } from './wallet';

/** BIP-44's gap limit: a scheme is given up after this many unused accounts in a row. */
const GAP_LIMIT = 20;
/** Bounds the search against a node that calls every address used. */
const MAX_PER_SCHEME = 1000;

export interface DerivedAddress {
  path: string;
  address: Address;
}

/** The used accounts of one seed, on all three path schemes. */
export async function discoverUsedAccounts(
  addressAt: (path: string) => Promise<Address>,
  isUsed: UsageCheck,
  signal?: AbortSignal,
): Promise<DerivedAddress[]> {
  const used = new Map<string, Address>();
  for (const { pathAt } of Object.values(PATH_SCHEMES)) {
    for (let index = 0, gap = 0; gap < GAP_LIMIT && index < MAX_PER_SCHEME; index++) {
      signal?.throwIfAborted();
      const path = pathAt(index);
      const address = await addressAt(path);
      if (await isUsed(address)) used.set(path, address);
      gap = used.has(path) ? 0 : gap + 1;
    }
  }
  return [...used].map(([path, address]) => ({ path, address }));
}
