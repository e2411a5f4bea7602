import { join } from 'node:path';
import { addressSchema, type Address } from '#shared/primitives';
import { listFolder } from '../../storage/files';
import { replay } from '../replay';
import { bondOf, type Bond } from './bonds';
import { openTableStore } from './context';

/** One account's tables on one escrow are kept in one folder. */
export interface HostIdentity {
  chainId: bigint;
  escrow: Address;
  address: Address;
}

export function hostingFolder(dataFolder: string, host: HostIdentity): string {
  return join(dataFolder, 'hosting', `${host.chainId}-${host.escrow}-${host.address}`);
}

export async function listHosts(dataFolder: string): Promise<HostIdentity[]> {
  return (await listFolder(join(dataFolder, 'hosting'))).flatMap((name) => {
    const [, chainId = 0, ...addresses] = /^(\d+)-(\w+)-(\w+)$/.exec(name) ?? [];
    const [escrow, address] = addresses.map((each) => addressSchema.safeParse(each).data);
    return escrow && address ? [{ chainId: BigInt(chainId), escrow, address }] : [];
  });
}

/** The bonds that a folder's tables have out. */
export async function storedBonds(folder: string): Promise<Bond[]> {
  const store = openTableStore(folder);
  const bonds: Bond[] = [];
  for (const session of await store.ids('live')) {
    // No run can resume a table that cannot be read, and each one says so in its log.
    const bond = await store
      .read(session, 'live')
      .then((record) => record?.startAttempted && bondOf(replay(record.transcript).opening, record))
      .catch(() => undefined);
    if (bond) bonds.push(bond);
  }
  return bonds;
}
