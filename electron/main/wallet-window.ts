import { app, type BrowserWindow } from 'electron';
import type { Topic } from '#shared/ipc/contract';
import type { WalletCalls } from '#shared/ipc/wallet';
import type { Place } from '#shared/sections';
import { Emitter } from '../support/emitter';
import { announce, answerCalls, type Handlers } from './ipc';
import { openPage } from './pages';
import { SMALLEST, keepSize, rememberedSize } from './window-size';

/** Changes within this time reach the page as one. */
const BATCH_MS = 30;

export class WalletWindow {
  readonly window: BrowserWindow;
  readonly reopened = new Emitter();
  readonly #changed = new Set<Topic>();
  #summons: Place | null = null;
  #isClosed = false;

  /** The page loads while the services behind it are still starting; its calls wait for them. */
  constructor(dataFolder: string, handlers: Promise<Handlers<WalletCalls>>) {
    const size = rememberedSize(dataFolder);
    const { width, height } = size;
    this.window = openPage('wallet', {
      title: 'Hongbao',
      width,
      height,
      minWidth: SMALLEST.width,
      minHeight: SMALLEST.height,
    });
    if (size.maximized) this.window.maximize();
    keepSize(this.window, dataFolder, size);
    answerCalls(this.window, 'wallet', handlers);
    this.window.on('focus', () => {
      this.window.flashFrame(false);
      app.dock?.setBadge('');
      this.#reopen();
    });
  }

  /** The user closed it, and the app runs on. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  close(): void {
    this.#isClosed = true;
    // Hidden in full screen, it would leave an empty black space on macOS.
    if (!this.window.isFullScreen()) this.window.hide();
    else this.window.once('leave-full-screen', () => this.window.hide()).setFullScreen(false);
  }

  /** Asks for attention in the dock or the taskbar, without taking the focus. */
  beckon(): void {
    if (app.dock) {
      app.dock.setBadge('!');
      app.dock.bounce('critical');
      return;
    }
    // A hidden window has no place in the taskbar.
    if (!this.window.isVisible() && !this.window.isMinimized()) {
      this.window.showInactive();
      this.window.minimize();
    }
    this.window.flashFrame(true);
  }

  announce(topic: Topic): void {
    if (this.#changed.size === 0) {
      setTimeout(() => {
        for (const each of this.#changed) announce(this.window, each);
        this.#changed.clear();
      }, BATCH_MS);
    }
    this.#changed.add(topic);
  }

  /** Comes to the front and, given a summons, shows that place. */
  summon(summons?: Place): void {
    if (this.window.isDestroyed()) return;
    this.#summons = summons ?? this.#summons;
    this.announce('app');
    if (this.window.isMinimized()) this.window.restore();
    this.window.show();
    this.window.focus();
    this.#reopen();
  }

  takeSummons(): Place | null {
    const summons = this.#summons;
    this.#summons = null;
    return summons;
  }

  #reopen(): void {
    if (!this.#isClosed) return;
    this.#isClosed = false;
    this.reopened.emit();
  }
}
