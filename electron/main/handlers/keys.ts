import type { KeyCalls } from '#shared/ipc/keys';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';
import { keyFileHandlers } from './keys/files';
import { keyFolderHandlers } from './keys/folder';
import { importHandlers } from './keys/import';
import { phraseHandlers } from './keys/phrases';

export function keyHandlers(services: DesktopServices, wallet: WalletWindow): Handlers<KeyCalls> {
  const { keystore, phrases, backupTimes } = services.keys;
  for (const changes of [keystore.folderChanged, phrases.events, backupTimes.changed]) {
    changes.subscribe(() => wallet.announce('keys'));
  }
  backupTimes.changed.subscribe(() => wallet.announce('accounts'));
  return {
    ...keyFileHandlers(services, wallet),
    ...keyFolderHandlers(services, wallet),
    ...importHandlers(services, wallet),
    ...phraseHandlers(services),
  };
}
