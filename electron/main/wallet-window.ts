import type { BrowserWindow } from 'electron';
import type { Summons } from '#shared/ipc/app';
import type { Topic } from '#shared/ipc/contract';
import type { WalletCalls } from '#shared/ipc/wallet';
import { announce, answerCalls, type Handlers } from './ipc';
import { openPage } from './pages';

/** Changes within this time reach the page as one. */
const BATCH_MS = 30;

export class WalletWindow {
  readonly window: BrowserWindow;
  readonly #changed = new Set<Topic>();
  #summons: Summons | null = null;

  /** The page loads while the services behind it are still starting; its calls wait for them. */
  constructor(handlers: Promise<Handlers<WalletCalls>>) {
    this.window = openPage('wallet', {
      title: 'Hongbao',
      width: 1120,
      height: 760,
      minWidth: 860,
      minHeight: 600,
    });
    answerCalls(this.window, 'wallet', handlers);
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
  summon(summons?: Summons): void {
    if (this.window.isDestroyed()) return;
    this.#summons = summons ?? this.#summons;
    this.announce('app');
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }

  takeSummons(): Summons | null {
    const summons = this.#summons;
    this.#summons = null;
    return summons;
  }
}
