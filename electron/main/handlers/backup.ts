import type { BackupCalls } from '#shared/ipc/backup';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';

export const backupHandlers: (
  services: DesktopServices,
  wallet: WalletWindow,
) => Handlers<BackupCalls> = () => ({});
