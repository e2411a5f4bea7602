import { BrowserWindow, Notification } from 'electron';
import type { Place } from '#shared/sections';
import type { WalletWindow } from './wallet-window';

/** Calls back a user who is not looking at the app. A click takes them to `place`. */
export function notify(wallet: WalletWindow, title: string, body: string, place: Place): void {
  if (BrowserWindow.getFocusedWindow() || !Notification.isSupported()) return;
  new Notification({ title, body, urgency: 'critical' })
    .on('click', () => wallet.summon(place))
    .show();
}
