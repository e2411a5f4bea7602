import type { AppCalls } from '#shared/ipc/app';
import { version } from '../../../package.json';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { WalletWindow } from '../wallet-window';
import { copyText } from './clipboard';
import { handle, nothing } from './handle';

export function appHandlers(
  { options }: DesktopServices,
  wallet: WalletWindow,
): Handlers<AppCalls> {
  const { dataFolder, onFallbackRuntime } = options;
  return {
    copyText,
    appInfo: handle(nothing, () => ({ version, dataFolder, onFallbackRuntime })),
    takeSummons: handle(nothing, () => wallet.takeSummons()),
  };
}
