import { app, dialog } from 'electron';
import type { DesktopServices } from '../services/desktop';
import type { WalletWindow } from './wallet-window';

/** A stop that hangs must not leave a windowless process. Everything is on disk before it anyway. */
const STOP_TIMEOUT_MS = 15_000;

function whatIsAtRisk({ games, hosting }: DesktopServices): string | undefined {
  if (games.player.liveGames.length > 0) {
    return 'You have a stake in a game that is not over. If you are not back before its deadline to reveal, you can lose it.';
  }
  if (hosting.gameCount > 0) {
    return 'You are hosting a game that is not over. If you are not hosting again before its deadline, you lose its bond.';
  }
  return undefined;
}

/** Closing the window quits. While money is at stake that takes a second yes. */
export function quitWithCare(
  services: DesktopServices,
  { window }: WalletWindow,
  stop: () => Promise<void>,
): void {
  let leaving = false;

  const confirmed = async () => {
    const detail = whatIsAtRisk(services);
    if (detail === undefined) return true;
    const question = { type: 'warning', message: 'Quit in the middle of a game?', detail } as const;
    const buttons = ['Stay', 'Quit anyway'];
    return (
      (await dialog.showMessageBox(window, { ...question, buttons, defaultId: 0, cancelId: 0 }))
        .response === 1
    );
  };

  const leave = async (event: { preventDefault(): void }) => {
    event.preventDefault();
    if (leaving) return;
    leaving = true;
    if (!(await confirmed())) {
      leaving = false;
      return;
    }
    window.hide();
    setTimeout(() => app.exit(), STOP_TIMEOUT_MS);
    await stop().finally(() => app.exit());
  };
  window.on('close', (event) => void leave(event));
  app.on('before-quit', (event) => void leave(event));
}
