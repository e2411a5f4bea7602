import { BrowserWindow, Notification } from 'electron';
import type { Place } from '#shared/sections';
import type { WalletWindow } from './wallet-window';

const MOST_KEPT = 20;
/** One that is collected as garbage loses its click. */
let kept: Notification[] = [];

/** Calls back a user who is not looking at the app. A click takes them to `place`. */
export function notify(wallet: WalletWindow, title: string, body: string, place?: Place): void {
  if (BrowserWindow.getFocusedWindow()) return;
  if (!Notification.isSupported()) {
    wallet.beckon();
    return;
  }
  const notification = new Notification({ title, body, urgency: 'critical' })
    .on('click', () => wallet.summon(place))
    .on('failed', () => wallet.beckon());
  kept = [notification, ...kept].slice(0, MOST_KEPT);
  notification.show();
}
