import { HardwarePins } from '../accounts/hardware-pins';
import { accountSections } from '../backup/account-sections';
import { Backups } from '../backup/backups';
import type { BackupSection } from '../backup/section';
import { walletSections } from './backup-sections';
import type { KeyServices } from './keys';

export interface BackupServiceOptions {
  dataFolder: string;
  keys: KeyServices;
  /** The instance that the device backends listen to, so that they hear of restored pins. */
  hardwarePins?: HardwarePins | undefined;
  /** What to back up besides accounts. By default, networks and games. */
  sections?: BackupSection[] | undefined;
}

export function createBackupService(options: BackupServiceOptions): Backups {
  const { dataFolder, hardwarePins = new HardwarePins(dataFolder) } = options;
  const { sections = walletSections(dataFolder) } = options;
  const { keystore, phrases, labels, watchOnly, backupTimes } = options.keys;
  const all = [...accountSections(labels, hardwarePins, watchOnly), ...sections];
  return new Backups({ keystore, phrases, sections: all }, backupTimes);
}
