import { toFailure } from '#shared/errors';
import type { GameView } from '#shared/game/view';
import type { Exposure } from '../game/host/hosting-switch';
import type { DesktopServices } from '../services/desktop';
import { Emitter } from '../support/emitter';
import { Loop } from '../support/loop';

/** A command on the same data folder changes the bonds unannounced. */
const REREAD_MS = 60_000;

export interface Holdings extends Exposure {
  games: GameView[];
}

/** The stakes and bonds that are out. It answers at once, as a closing window or a shutdown needs. */
export class AtStake {
  readonly changed = new Emitter();
  readonly #loop: Loop;
  #hosting: Exposure = { running: undefined, unfinished: [] };

  constructor(private readonly services: DesktopServices) {
    const { games, hosting } = services;
    for (const news of [games.player.started, games.player.changed])
      news.subscribe(() => this.changed.emit());
    this.#loop = new Loop(() => this.refresh().then(() => REREAD_MS), this.#report);
    hosting.changed.subscribe(() => this.#loop.wake());
    services.onStop(() => this.#loop.stop());
  }

  get holdings(): Holdings {
    const views = this.services.games.player.liveGames.map((game) => game.view());
    return { games: views.filter(({ phase }) => phase !== 'over'), ...this.#hosting };
  }

  /** This process is looking after a stake or a bond. */
  get isLive(): boolean {
    const { games, running } = this.holdings;
    return games.length > 0 || Boolean(running?.games);
  }

  /** A host's next bond can go out at any moment, so it keeps running between games too. */
  get mustKeepRunning(): boolean {
    return this.isLive || this.#hosting.running !== undefined;
  }

  /** Leaving now could cost a stake or a bond. */
  get isAtRisk(): boolean {
    return this.canBeSecured || this.#hosting.unfinished.length > 0;
  }

  /** Putting a secret on-chain would lessen the risk. Only a running host can send its own. */
  get canBeSecured(): boolean {
    const { games, running } = this.holdings;
    return games.some((game) => !game.isSafeToLeave) || Boolean(running?.games);
  }

  /** Resolves at the change that ends the risk. After `signal`, it never does. */
  untilSafe(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const unsubscribe = this.changed.subscribe(() => {
        if (!this.isAtRisk) resolve();
      });
      signal.addEventListener('abort', unsubscribe);
    });
  }

  async refresh(): Promise<void> {
    await this.services.hosting.exposure().then((now) => (this.#hosting = now), this.#report);
    this.changed.emit();
  }

  /** Puts on-chain every secret that can go there with no prompt. It never rejects. */
  async secureUnasked(): Promise<void> {
    const { player } = this.services.games;
    const guarded = this.holdings.games.filter(
      (game) => game.canRecord && game.isGuarded && !game.isSafeToLeave,
    );
    const sendings = guarded.map(({ id }) => player.act(id, 'reveal-on-chain').catch(this.#report));
    await Promise.all([this.secureBonds(), ...sendings]);
  }

  /** It never rejects. */
  secureBonds(): Promise<void> {
    return this.services.hosting.secureBonds().catch(this.#report);
  }

  readonly #report = (error: unknown): void => {
    this.services.options.log('warn', 'stakes-not-looked-after', { ...toFailure(error) });
  };
}
