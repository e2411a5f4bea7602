import { openHostingSetups } from '../../game/host/hosting-switch';
import { openKnownHosts } from '../../game/player/known-hosts';
import { isSameStake, openLossLimit } from '../../signing/loss-limit';
import { fileSection, type BackupSection } from '../../backup/section';

function union<T>(here: T[], backedUp: T[], isSame: (one: T, other: T) => boolean): T[] {
  return [...here, ...backedUp.filter((one) => !here.some((other) => isSame(other, one)))];
}

/** The hosts that the user knows, their own hosting set-up, and their loss limit with its count. */
export function settingsSections(dataFolder: string): BackupSection[] {
  return [
    fileSection('hosts', openKnownHosts(dataFolder), {
      size: ({ hosts }) => hosts.length,
      merged: (here, backedUp) => ({
        hosts: union(here.hosts, backedUp.hosts, (a, b) => a.hostUrl === b.hostUrl),
      }),
    }),
    fileSection('hosting', openHostingSetups(dataFolder), {
      size: ({ byNetwork }) => Object.keys(byNetwork).length,
      merged: (here, backedUp) => ({ byNetwork: { ...backedUp.byNetwork, ...here.byNetwork } }),
    }),
    fileSection('loss-limit', openLossLimit(dataFolder), {
      size: ({ limit, stakes }) => Number(limit !== undefined) + stakes.length,
      merged: (here, backedUp) => ({
        limit: here.limit ?? backedUp.limit,
        stakes: union(here.stakes, backedUp.stakes, isSameStake),
      }),
    }),
  ];
}
