import type { DeviceCalls } from '#shared/ipc/devices';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';

export const deviceHandlers: (
  services: DesktopServices,
  wallet: WalletWindow,
) => Handlers<DeviceCalls> = () => ({});
