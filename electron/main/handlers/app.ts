import * as z from 'zod';
import type { AppCalls } from '#shared/ipc/app';
import { version } from '../../../package.json';
import type { DesktopServices } from '../../services/desktop';
import type { Handlers } from '../ipc';
import type { Told } from '../told';
import type { WalletWindow } from '../wallet-window';
import { copyText } from './clipboard';
import { handle, nothing } from './handle';

export function appHandlers(
  { options }: DesktopServices,
  wallet: WalletWindow,
  reports: Set<string>,
  told: Told,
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
    untoldEndings: handle(nothing, () => told.untoldEndings()),
    dismissEndings: handle(z.array(z.string().max(66)), async (ids) => {
      await told.dismiss(ids);
      wallet.announce('games');
    }),
    takeSummons: handle(nothing, () => wallet.takeSummons()),
  };
}
