import type { AccountChoice } from '#shared/account';
import { HongbaoError, toFailure, type Failure } from '#shared/errors';
import type { GameAction, GameView, Readiness } from '#shared/game/view';
import { FIRST_ESCROW_CAUTION } from '#shared/game/wording';
import type { Deployment, Network } from '#shared/network';
import type { Address } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import { Emitter } from '../../support/emitter';
import { Lanes, Queue } from '../../support/queue';
import { isLive, type PlayedRecord } from '../record';
import { replay } from '../replay';
import type { GameStore } from '../store';
import { viewOf } from '../view';
import type { HostClient } from './host-client';
import { HostRecord } from './host-record';
import { LiveGame } from './live-game';
import type { MoveTools } from './moves';
import { checkReadiness, type Circumstances, type Promised } from './readiness';
import { sitDown, type SeatRequest } from './sit-down';
import type { Venue } from './venue';

export interface PlayerTools extends Omit<MoveTools, 'chain'> {
  store: GameStore;
  chainFor(network: Network): Promise<Chain>;
  hostAt(hostUrl: string, deployment: Deployment): HostClient;
}

/** Sits down at tables and plays any number of games at once. The user and the bots each have one. */
export class Player {
  /** Fires with the id of a game that has news. */
  readonly changed = new Emitter<string>();
  /** Fires for a game that is joined or resumed, before its first step. */
  readonly started = new Emitter<LiveGame>();
  readonly finished = new Emitter<PlayedRecord>();
  readonly #games = new Map<string, { game: LiveGame; released: Promise<void> }>();
  readonly #claiming = new Queue();
  readonly #sitting = new Lanes();
  readonly #hostRecord: HostRecord;
  #stopped = false;

  constructor(private readonly tools: PlayerTools) {
    this.#hostRecord = new HostRecord(tools.store);
  }

  get liveGames(): LiveGame[] {
    return [...this.#games.values()].map(({ game }) => game);
  }

  async cautionsAbout({ provider, deployment }: Venue): Promise<string[]> {
    const conduct = await this.#hostRecord.warningsAbout(provider);
    return deployment.escrowVersion ? conduct : [...conduct, FIRST_ESCROW_CAUTION];
  }

  async readiness(venue: Venue, player: Address): Promise<Readiness> {
    return checkReadiness(venue, player, await this.#circumstances(venue, player));
  }

  /** Resolves once the Stake is signed and stored. Playing goes on from there by itself. */
  join(request: SeatRequest): Promise<LiveGame> {
    const { venue, account, signal } = request;
    // One at a time per account, so that each Stake is checked against those before it.
    return this.#sitting.run(account.address, async () => {
      signal?.throwIfAborted();
      const circumstances = await this.#circumstances(venue, account.address);
      const record = await sitDown(this.tools.signer, request, circumstances);
      // The secret reaches the disk here; only the game that is started below sends the Stake.
      const game = await this.#claim(record.id, 'new', async () => {
        await this.tools.store.save(record);
        return record;
      });
      if (!game)
        throw new HongbaoError('cancelled', 'Hongbao is stopping, so the Stake was not sent.');
      return game;
    });
  }

  /** Picks up each unfinished game that no process is playing. Gives those that could not be. */
  async resume(onlyFor?: Address): Promise<{ id: string; failure: Failure }[]> {
    const { store } = this.tools;
    const failures = [];
    for (const id of await store.liveIds()) {
      try {
        await this.#claim(id, 'stored', async () => {
          const record = await store.get(id);
          if (isLive(record))
            return !onlyFor || record.play.account.address === onlyFor ? record : undefined;
          // A crash left it finished, but on the wrong shelf.
          await store.save(record);
          return undefined;
        });
      } catch (error) {
        failures.push({ id, failure: toFailure(error) });
      }
    }
    return failures;
  }

  async view(id: string): Promise<GameView> {
    const live = this.#games.get(id)?.game;
    if (live && !live.record.play.outcome) return live.view();
    const record = await this.tools.store.get(id);
    return viewOf(record, replay(record.transcript));
  }

  async act(id: string, action: GameAction, payer?: AccountChoice): Promise<void> {
    const game = this.#games.get(id)?.game;
    if (!game) throw new HongbaoError('not-found', 'That game is not being played here.');
    await game.act(action, payer);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await this.#claiming.drained();
    await Promise.all(
      [...this.#games.values()].flatMap(({ game, released }) => [game.stop(), released]),
    );
  }

  async #circumstances(venue: Venue, player: Address): Promise<Circumstances> {
    const cautions = await this.cautionsAbout(venue);
    return { cautions, promised: this.#promised(venue, player), guard: this.tools.guard };
  }

  #promised({ chain, deployment }: Venue, player: Address): Promised {
    const waiting = this.liveGames.filter(({ awaitsStart, record: { play } }) => {
      const isHere =
        play.network.chainId === chain.network.chainId &&
        play.deployment.escrow === deployment.escrow;
      return awaitsStart && isHere && play.account.address === player;
    });
    const seating = waiting.filter((game) => game.view().phase === 'seating');
    return {
      amount: waiting.reduce((total, { record }) => total + record.terms.amount, 0n),
      permits: seating.flatMap(({ record }) => record.play.permit ?? []),
    };
  }

  #claim(
    id: string,
    origin: 'new' | 'stored',
    load: () => Promise<PlayedRecord | undefined>,
  ): Promise<LiveGame | undefined> {
    const { store } = this.tools;
    return this.#claiming.run(async () => {
      const lock = this.#stopped || this.#games.has(id) ? undefined : await store.claim(id);
      if (!lock) return undefined;
      let game: LiveGame | undefined;
      try {
        const record = await load();
        game = record && (await this.#play(record, origin === 'new'));
      } finally {
        if (!game) await lock.close();
      }
      if (game) this.#track(game, () => lock.close());
      return game;
    });
  }

  async #play(record: PlayedRecord, isProven: boolean): Promise<LiveGame> {
    const { network, hostUrl, deployment } = record.play;
    const chain = await this.tools.chainFor(network);
    return new LiveGame(
      { ...this.tools, chain, host: this.tools.hostAt(hostUrl, deployment) },
      record,
      isProven,
    );
  }

  #track(game: LiveGame, unlock: () => Promise<void>): void {
    const { id } = game.record;
    game.changed.subscribe(() => this.changed.emit(id));
    const released = game.ended.then(async () => {
      await game.stop();
      await unlock();
      this.#games.delete(id);
      if (!game.record.play.outcome) return;
      await this.tools.store.forgetClaim(id).catch(() => undefined);
      this.finished.emit(game.record);
      this.changed.emit(id);
    });
    this.#games.set(id, { game, released });
    this.started.emit(game);
  }
}
