import { app, dialog, powerSaveBlocker } from 'electron';
import type { DesktopServices } from '../services/desktop';
import type { AtStake } from './at-stake';
import { stateLines } from './stake-wording';
import type { Told } from './told';
import { TrayIcon } from './tray';
import type { WalletWindow } from './wallet-window';

const STILL_RUNNING = {
  type: 'info',
  message: 'Hongbao keeps running while you play or host',
  detail:
    'It looks after your games with its window closed. To come back or to quit, use its icon in ' +
    'the tray, or start Hongbao again.',
} as const;

/** Keeps the computer awake, and the app in the tray, for as long as a game needs them. */
export function stayWhileAtStake(
  services: DesktopServices,
  wallet: WalletWindow,
  atStake: AtStake,
  told: Told,
): void {
  const { window } = wallet;
  const tray = new TrayIcon(wallet);
  let blocker: number | undefined;
  let isExplaining = false;

  const follow = () => {
    if (atStake.isLive) blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
      // It stays, so that its notification can be clicked, but no more open than if it had quit.
      if (wallet.isClosed) services.keys.keystore.lockAll();
    }
    if (atStake.mustKeepRunning || wallet.isClosed) tray.show(stateLines(atStake.holdings));
    else tray.remove();
  };
  const undoings = [atStake.changed, wallet.reopened].map((news) => news.subscribe(follow));
  services.onStop(() => {
    for (const undo of undoings) undo();
    tray.remove();
  });

  const closeToTray = async () => {
    if (isExplaining) return;
    isExplaining = true;
    if (await told.isFirstClose()) await dialog.showMessageBox(window, STILL_RUNNING);
    isExplaining = false;
    wallet.close();
    follow();
  };
  window.on('close', (event) => {
    event.preventDefault();
    if (atStake.mustKeepRunning) void closeToTray();
    else app.quit();
  });
}
