import type { PaymentCalls } from '#shared/ipc/payments';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';

export const paymentHandlers: (
  services: DesktopServices,
  wallet: WalletWindow,
) => Handlers<PaymentCalls> = () => ({});
