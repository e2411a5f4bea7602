import { join } from 'node:path';
import type { HostIdentity } from '#shared/ipc/hosting';
import { addressSchema } from '#shared/primitives';
import { tryFileLock } from '../../storage/file-lock';
import { listFolder } from '../../storage/files';
import { replay } from '../replay';
import { bondOf, type Bond } from './bonds';
import { openTableStore, type TableRecord } from './context';

/** A game this long past its last deadline has ended, or its chain is gone. */
const GIVEN_UP_AFTER_SECONDS = 30n * 86_400n;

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

/** Nothing if a host is running on the folder. */
export const lockFolder = (folder: string) => tryFileLock(join(folder, 'lock'));

export async function isServed(folder: string): Promise<boolean> {
  try {
    const lock = await lockFolder(folder);
    await lock?.close();
    return lock === undefined;
  } catch {
    // In doubt, the user is warned.
    return false;
  }
}

/** The bonds that a folder's tables have out. */
export async function storedBonds(folder: string): Promise<Bond[]> {
  const store = openTableStore(folder);
  const bonds: Bond[] = [];
  for (const session of await store.ids('live')) {
    // No run can resume a table that cannot be read, and each one says so in its log.
    const bond = await store
      .read(session, 'live')
      .then((record) => record && bondAtRisk(record))
      .catch(() => undefined);
    if (bond) bonds.push(bond);
  }
  return bonds;
}

function bondAtRisk(record: TableRecord): Bond | undefined {
  if (!record.startAttempted) return undefined;
  const { opening } = replay(record.transcript);
  const { startBy, revealWindow } = opening.offer;
  const givenUpAt = startBy + 2n * revealWindow + GIVEN_UP_AFTER_SECONDS;
  return Date.now() / 1000 < givenUpAt ? bondOf(opening, record) : undefined;
}
