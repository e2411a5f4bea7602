import type { BrowserWindow } from 'electron';
import type { Topic } from '#shared/ipc/contract';
import type { WalletCalls } from '#shared/ipc/wallet';
import type { Place } from '#shared/sections';
import { announce, answerCalls, type Handlers } from './ipc';
import { openPage } from './pages';
import { SMALLEST, keepSize, rememberedSize } from './window-size';

/** Changes within this time reach the page as one. */
const BATCH_MS = 30;

export class WalletWindow {
  readonly window: BrowserWindow;
  readonly #changed = new Set<Topic>();
  #summons: Place | null = null;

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
    this.window.focus();
  }

  takeSummons(): Place | null {
    const summons = this.#summons;
    this.#summons = null;
    return summons;
  }
}
