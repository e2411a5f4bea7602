import type { BackupSection } from '../backup/section';
import { GuardKeys } from '../game/guard/guard-keys';
import { Houses } from '../party/host/houses';
import { silentLog } from '../support/log';
import { gameSection } from './backup-sections/games';
import { networkSection } from './backup-sections/networks';
import { settingsSections } from './backup-sections/settings';
import { tableSection } from './backup-sections/tables';
import { createChainServices } from './chains';
import { openGameStore } from './games';
import { paymentSections } from './payments';

/** The app passes its own store and networks, so that its screens hear of what is restored. */
export function walletSections(
  dataFolder: string,
  store = openGameStore(dataFolder),
  networks = createChainServices({ dataFolder, log: silentLog }).networks,
): BackupSection[] {
  return [
    gameSection(store, networks),
    networkSection(networks),
    new GuardKeys(dataFolder).backupSection(),
    new Houses(dataFolder).backupSection(),
    tableSection(dataFolder),
    ...settingsSections(dataFolder),
    ...paymentSections(dataFolder),
  ];
}
