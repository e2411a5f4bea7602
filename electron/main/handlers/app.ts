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
  reports: Set<string>,
): Handlers<AppCalls> {
  const { dataFolder, onFallbackRuntime } = options;
  return {
    copyText,
    appInfo: handle(nothing, () => ({
      version,
      dataFolder,
      onFallbackRuntime,
      reports: [...reports],
    })),
    dismissReports: handle(nothing, () => {
      reports.clear();
      wallet.announce('app');
    }),
    takeSummons: handle(nothing, () => wallet.takeSummons()),
  };
}
