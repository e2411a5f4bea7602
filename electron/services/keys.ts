import { Importer } from '../accounts/import/importer';
import { DeletedKeys } from '../accounts/keystore/deleted-keys';
import { Keystore, type KeystoreOptions } from '../accounts/keystore/keystore';
import { Labels } from '../accounts/labels';
import { AccountManager } from '../accounts/manager';
import { Phrases } from '../accounts/phrases/phrases';
import { Vanity } from '../accounts/vanity/vanity';
import type { Backend } from '../accounts/wallet';
import { WatchOnly } from '../accounts/watch-only/watch-only';
import { BackupTimes } from '../backup/backup-times';

export interface KeyServiceOptions extends KeystoreOptions {
  extraBackends?: Backend[] | undefined;
}

/** Everything that holds accounts. The caller starts and stops `manager`. */
export function createKeyServices(options: KeyServiceOptions) {
  const { dataFolder, extraBackends = [] } = options;
  const keystore = new Keystore(options);
  const labels = new Labels(dataFolder);
  const phrases = new Phrases(keystore, dataFolder);
  const watchOnly = new WatchOnly(dataFolder, (address) => keystore.filesOf(address).length > 0);
  return {
    keystore,
    labels,
    backupTimes: new BackupTimes(dataFolder),
    phrases,
    watchOnly,
    importer: new Importer({ keystore, phrases, watchOnly, labels }, dataFolder),
    deletedKeys: new DeletedKeys(keystore, dataFolder),
    vanity: new Vanity(keystore),
    manager: new AccountManager([keystore, phrases, watchOnly, ...extraBackends]),
  };
}

export type KeyServices = ReturnType<typeof createKeyServices>;
