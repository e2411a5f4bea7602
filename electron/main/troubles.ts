import { app } from 'electron';
import { toFailure } from '#shared/errors';
import { version } from '../../package.json';
import { SET_ASIDE_WARNING } from '../storage/settings-file';
import type { Log } from '../support/log';
import type { WalletWindow } from './wallet-window';

/** Logs what goes wrong outside any request. Gives the list of what the user should be told. */
export function recordTroubles(log: Log, wallet: WalletWindow): Set<string> {
  log('info', 'started', {
    version,
    electron: process.versions.electron,
    platform: process.platform,
  });
  // Carrying on is safer than Electron's error box, which would halt every game until it is closed.
  process.on('uncaughtException', (error) =>
    log('warn', 'uncaught-error', { ...toFailure(error) }),
  );
  process.on('unhandledRejection', (error) =>
    log('warn', 'uncaught-error', { ...toFailure(error) }),
  );
  app.on('render-process-gone', (_event, _contents, { reason }) =>
    log('warn', 'window-crashed', { reason }),
  );

  const reports = new Set<string>();
  process.on('warning', ({ name, message }) => {
    if (name !== SET_ASIDE_WARNING) return;
    log('warn', 'settings-set-aside', { message });
    reports.add(message);
    wallet.announce('app');
  });
  return reports;
}
