import type { KeyCalls } from '#shared/ipc/keys';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';

export const keyHandlers: (
  services: DesktopServices,
  wallet: WalletWindow,
) => Handlers<KeyCalls> = () => ({});
