import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import type { Message } from '#shared/game/message';
import { SEATS } from '#shared/game/rules';
import { payoutsOf, settle } from '#shared/game/settlement';
import type { Hex } from '#shared/primitives';
import type { EscrowGame } from '../../chain/contracts/escrow';
import type { Call } from '../../chain/reader';
import type { Estimate } from '../../sending/pricing';
import { Emitter } from '../../support/emitter';
import { Loop, type Pause } from '../../support/loop';
import { EscrowWatch, type GameOnChain, type Sighting } from '../escrow-watch';
import { GameCalls } from '../game-calls';
import { allSecrets, dueUnsettled, type DueCall, type Position } from './endgame';
import { checkFunds } from './player-funds';
import type { HostContext } from './context';
import type { Budget } from './budget';
import type { Table } from './table';

/** A table that is not full this long before its `startBy` is cancelled. */
const START_MARGIN_SECONDS = 30n;

/** Takes one table from its Offer to its payout, doing at each step whatever is due. */
export class TableRunner {
  /** Whether the players' tokens are in the escrow, and so no longer in their balances. */
  stakesTaken = false;
  readonly problemChanged = new Emitter();
  readonly #loop: Loop;
  readonly #watch: EscrowWatch;
  readonly #calls: GameCalls;
  /** The start that has been sent, and is asked for again until it is mined or fails. */
  #sentStart?: Call | undefined;
  #newsAt = performance.now();
  #problem?: string | undefined;
  #hasStalled = false;
  /** Who waits for `secureBond`. */
  readonly #leavers: { resolve: () => void; reject: (error: unknown) => void }[] = [];

  constructor(
    private readonly context: HostContext,
    private readonly budget: Budget,
    readonly table: Table,
  ) {
    const { chain, deployment, log } = context;
    const { session, opening, record } = table;
    this.#watch = new EscrowWatch(chain, {
      ...record,
      opening,
      deployment,
      claimedSeats: () =>
        this.#stakes().map(({ signer, fields }) => ({ player: signer, ...fields })),
    });
    this.#calls = new GameCalls(chain);
    this.#calls.ended.subscribe(({ call, hash, problem }) => {
      if (problem) log('warn', 'call-failed', { session, problem });
      else if (call === this.#sentStart)
        log('info', 'table-started', { session, transaction: hash });
      this.#report(problem);
      this.#wake();
    });
    this.#loop = new Loop(
      () => this.#step(),
      (error) => {
        for (const { reject } of this.#leavers.splice(0)) reject(error);
        const failure = toFailure(error);
        if (failure.code === 'cancelled') return;
        if (failure.message !== this.#problem)
          log('warn', 'table-step-failed', { session, ...failure });
        this.#report(failure.message);
      },
    );
    table.changed.subscribe(() => {
      const { record, referee } = table;
      const waitsForPlayers = referee.seats ? referee.secrets.size : record.seated.length;
      if (waitsForPlayers === SEATS) this.#wake();
    });
  }

  /** What keeps this table from going on, if anything does. */
  get problem(): string | undefined {
    return this.#problem;
  }

  get ended(): Promise<void> {
    return this.#loop.ended;
  }

  /** A table that no start was sent for is cancelled. Any other is resumed by the next run. */
  async stop(): Promise<void> {
    this.#calls.stop();
    await this.#loop.stop();
    const { record, referee } = this.table;
    if (!record.startAttempted && referee.verdict.verdict === 'incomplete') {
      await this.#cancel('the host is stopping');
    }
  }

  /** Resolves once leaving cannot cost the bond. A start that is on its way is waited for. */
  secureBond(): Promise<void> {
    if (!this.table.record.startAttempted) return Promise.resolve();
    const secured = new Promise<void>((resolve, reject) => this.#leavers.push({ resolve, reject }));
    this.#wake();
    return Promise.race([secured, this.ended]);
  }

  /** After the deadline the host's secret is public, and a withholder could choose to finish. */
  async assertTakesReveals(): Promise<void> {
    if (this.#watch.escrow.version === 1) return;
    const { game } = this.#watch.progress;
    if (game && (await this.context.now()) > game.deadline)
      throw new HongbaoError('provider-refused', 'The time to reveal has passed.');
  }

  async #step(): Promise<Pause> {
    const pause = await this.#doWhatIsDue();
    this.#report(undefined);
    return pause ?? this.context.chain.pauseAfter(this.#newsAt);
  }

  /** Gives a pause only where the chain's own pace would not do. */
  async #doWhatIsDue(): Promise<Pause | undefined> {
    const { table, context } = this;
    const { startBy } = table.opening.offer;
    if (table.referee.verdict.verdict === 'cancelled') return this.#finish('cancelled');
    if (!table.record.startAttempted) {
      const hasTime = (await context.now()) + START_MARGIN_SECONDS < startBy;
      return hasTime ? this.#start() : this.#cancel('the table did not fill');
    }

    const sighting = await this.#watch.look().finally(() => this.#keepProgress());
    this.stakesTaken = sighting.stage !== 'unstarted';
    if (sighting.isSearching) return 0;
    if (sighting.onChain) return this.#play(sighting, sighting.onChain);
    if (sighting.lapsed) return this.#cancel('the start did not reach the chain in time');
    return sighting.now < startBy ? this.#start() : undefined;
  }

  async #start(): Promise<Pause | undefined> {
    const { table, context } = this;
    const { session, offer } = table.opening;
    const { seated } = table.record;
    if (this.#sentStart) return this.#sendStart(this.#sentStart);
    if (seated.length < SEATS) return undefined;

    // Checked again, because a player can move their tokens or allowance at any time.
    const [, ...funding] = await Promise.all([
      this.#assertAffordable(),
      ...seated.map((seat) => checkFunds(context, seat, offer)),
    ]);
    const unfunded = seated
      .filter((_, seat) => funding[seat]?.shortfall)
      .map(({ player }) => player);
    if (unfunded.length > 0) {
      // Once Ready has named the seats, they cannot be given to others.
      if (table.referee.seats) return undefined;
      context.log('info', 'players-unseated', { session, players: unfunded.join() });
      await table.unseat(unfunded);
      return 0;
    }

    const [signedOffer] = table.referee.messages;
    if (signedOffer?.type !== 'Offer') throw new TypeError('A table begins with its Offer.');
    const permits = funding.flatMap(({ permit }) => permit ?? []);
    return this.#sendStart(this.#watch.escrow.start(signedOffer, this.#stakes(), permits));
  }

  async #sendStart(start: Call): Promise<undefined> {
    const { table } = this;
    const beforeSigning = async (estimate: Estimate) => {
      await this.#assertAffordable(estimate);
      if (!table.record.startAttempted) await table.noteStartAttempt();
    };
    try {
      this.#sentStart = start;
      await this.#calls.send(this.context.sender, start, { ...this.#asHost(), beforeSigning });
      return undefined;
    } catch (error) {
      this.#sentStart = undefined;
      throw error;
    }
  }

  /** It is tried again, since a game that ends meanwhile frees its bond. */
  async #assertAffordable(start?: Estimate): Promise<void> {
    const why = await this.budget.shortfall(this.table.opening.offer.amount, start);
    if (why)
      throw new HongbaoError('insufficient-funds', `The host cannot start this game: ${why}.`);
  }

  async #play(sighting: Sighting, onChain: GameOnChain): Promise<Pause | undefined> {
    const { table } = this;
    const { session } = table;
    const { game, revealed, ending } = onChain;
    const { now, times, startConfirmed, endConfirmed } = sighting;
    if (ending) return endConfirmed ? this.#finish(ending.kind) : undefined;
    if (!startConfirmed || !times) return undefined;

    const { players, commitments } = game;
    // A table restored from a backup can lack the Stakes. Its game then ends by the chain alone.
    const hasStakes = players.every((player) => table.referee.stakes.has(player));
    if (hasStakes && !table.referee.seats)
      await this.#announce({ type: 'Ready', fields: { session, players, commitments } });

    const known = players.map(
      (player, seat) => table.referee.secrets.get(player) ?? revealed[seat],
    );
    const isLeaving = this.#leavers.length > 0;
    const position = { ...onChain, times, now, known, ownSecret: table.record.secret, isLeaving };
    const secrets = allSecrets(position);
    if (!secrets) await this.#makeDo(position);
    else
      await this.#settle(game, secrets).catch(async (error: unknown) => {
        await this.#makeDo(position);
        throw error;
      });
    if (isLeaving) for (const { resolve } of this.#leavers.splice(0)) resolve();
    return undefined;
  }

  async #settle(game: EscrowGame, secrets: Hex[]): Promise<void> {
    const { session, referee, record } = this.table;
    // A transcript can be closed only if all five secrets came as signed Reveals.
    if (referee.secrets.size === SEATS && !referee.settlement) {
      const payouts = payoutsOf(settle(game.terms, record.secret, secrets.slice(0, SEATS)));
      await this.#announce({ type: 'Settle', fields: { session, secret: record.secret, payouts } });
    }
    await this.#send({ kind: 'settle', call: this.#watch.escrow.settle(game, secrets) });
  }

  /** For a game that cannot be settled. One call that fails does not hold back the next. */
  async #makeDo(position: Position): Promise<void> {
    const due = dueUnsettled(this.#watch.escrow, position);
    if (due.length > 0 && !this.#hasStalled) {
      const missing = SEATS - position.known.filter(Boolean).length;
      this.context.log('info', 'table-stalled', { session: this.table.session, missing });
      this.#hasStalled = true;
    }
    const failures: unknown[] = [];
    for (const each of due) await this.#send(each).catch((error: unknown) => failures.push(error));
    if (failures.length > 0) throw failures[0];
  }

  #send({ call }: DueCall): Promise<void> {
    return this.#calls.send(this.context.sender, call, this.#asHost());
  }

  /** The escrow needs none of these, so a full disk that stops one must not stop the game. */
  async #announce(message: Message): Promise<void> {
    await this.table.announce(message).catch((error: unknown) => {
      if (!hasCode(error, 'file-failed')) throw error;
      this.context.log('warn', 'message-not-stored', { type: message.type, ...toFailure(error) });
    });
  }

  async #keepProgress(): Promise<void> {
    const progress = this.#watch.progressSince(this.table.record.progress);
    // Losing it costs only another search.
    if (progress) await this.table.noteProgress(progress).catch(() => undefined);
  }

  #stakes() {
    const { record, referee } = this.table;
    return record.seated.flatMap(({ player }) => referee.stakes.get(player) ?? []);
  }

  #asHost() {
    const { account, deployment } = this.context;
    return { account, game: { deployment } };
  }

  #wake(): void {
    this.#newsAt = performance.now();
    this.#loop.wake();
  }

  #report(problem: string | undefined): void {
    if (problem === this.#problem) return;
    this.#problem = problem;
    this.problemChanged.emit();
  }

  async #cancel(why: string): Promise<Pause> {
    const { session, referee } = this.table;
    this.context.log('info', 'table-cancelled', { session, why });
    if (!referee.seats) await this.table.announce({ type: 'Cancel', fields: { session } });
    return this.#finish('cancelled');
  }

  async #finish(ending: string): Promise<Pause> {
    await this.table.finish();
    this.#calls.stop();
    this.context.log('info', 'table-finished', { session: this.table.session, ending });
    return 'done';
  }
}
