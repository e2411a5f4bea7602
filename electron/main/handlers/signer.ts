import type { SignerCalls } from '#shared/ipc/signer';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';

export const signerHandlers: (
  services: DesktopServices,
  wallet: WalletWindow,
) => Handlers<SignerCalls> = () => ({});
