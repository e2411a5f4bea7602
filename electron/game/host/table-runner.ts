import { toFailure } from '#shared/errors';
import type { HostedEnding } from '#shared/game/ending';
import type { Signed } from '#shared/game/message';
import { SEATS } from '#shared/game/rules';
import { PROVIDER_SEAT } from '../../chain/contracts/escrow';
import type { Call } from '../../chain/reader';
import type { Estimate } from '../../sending/pricing';
import { Emitter } from '../../support/emitter';
import { Loop, type Pause } from '../../support/loop';
import { EscrowWatch } from '../escrow-watch';
import { GameCalls } from '../game-calls';
import { Endgame } from './endgame';
import { checkFunds } from './player-funds';
import type { HostContext } from './context';
import { bondFor } from './bonds';
import type { Budget, Liability } from './budget';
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
  readonly #endgame: Endgame;
  /** The start that has been sent, and is asked for again until it is mined or fails. */
  #sentStart?: Call | undefined;
  #newsAt = performance.now();
  #problem?: string | undefined;
  #isBondSafe = false;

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
    this.#endgame = new Endgame(context, budget, table, this.#calls);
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
        this.#endgame.answerLeavers(error);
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

  /** Nothing until a start has been sent. */
  get liability(): Liability | undefined {
    const { session, record, opening } = this.table;
    if (!record.startAttempted) return undefined;
    const stake = opening.terms.amount;
    return { session, stake, isMined: this.stakesTaken, isBondSafe: this.#isBondSafe };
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
    const secured = this.#endgame.prepareToLeave();
    this.#wake();
    return Promise.race([secured, this.ended]);
  }

  async reveal(reveal: Signed<'Reveal'>): Promise<void> {
    const { game } = this.#watch.progress;
    if (game) await this.#endgame.assertTakesReveals(game.deadline);
    await this.table.reveal(reveal);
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
    const { stage, onChain, times, now } = sighting;
    this.stakesTaken = stage !== 'unstarted';
    this.#isBondSafe = stage === 'ended' || onChain?.revealed[PROVIDER_SEAT] !== undefined;
    if (stage === 'ended') this.#endgame.answerLeavers();

    if (sighting.isSearching) return 0;
    if (sighting.lapsed) return this.#cancel('the start did not reach the chain in time');
    if (!onChain) return now < startBy ? this.#start() : undefined;
    if (onChain.ending)
      return sighting.endConfirmed ? this.#finish(onChain.ending.kind) : undefined;
    if (sighting.startConfirmed && times) await this.#endgame.step(onChain, times, now);
    return undefined;
  }

  async #start(): Promise<Pause | undefined> {
    const { table, context } = this;
    const { session, offer } = table.opening;
    const { seated } = table.record;
    if (this.#sentStart) return this.#sendStart(this.#sentStart);
    if (seated.length < SEATS) return undefined;

    // Checked again, because a player can move their tokens or allowance at any time.
    const funding = await Promise.all(seated.map((seat) => checkFunds(context, seat, offer)));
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

    // Without the bond, pricing the start would fail with less to say.
    if (!table.record.startAttempted) await this.budget.assertMayStart(offer.amount);
    const [signedOffer] = table.referee.messages;
    if (signedOffer?.type !== 'Offer') throw new TypeError('A table begins with its Offer.');
    const permits = funding.flatMap(({ permit }) => permit ?? []);
    return this.#sendStart(this.#watch.escrow.start(signedOffer, this.#stakes(), permits));
  }

  async #sendStart(start: Call): Promise<undefined> {
    const { table } = this;
    const { sender, account, deployment } = this.context;
    const beforeSigning = (estimate: Estimate) =>
      this.budget.admit(table.session, table.opening.terms.amount, estimate, async () => {
        if (!table.record.startAttempted) await table.noteStartAttempt();
      });
    try {
      this.#sentStart = start;
      await this.#calls.send(sender, start, { account, game: { deployment }, beforeSigning });
      return undefined;
    } catch (error) {
      this.#sentStart = undefined;
      throw error;
    }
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

  async #finish(ending: HostedEnding['kind'] | 'cancelled'): Promise<Pause> {
    const { session, opening } = this.table;
    const { network, log, onEnded } = this.context;
    await this.table.finish();
    this.#calls.stop();
    log('info', 'table-finished', { session, ending });
    const bond = bondFor(opening.terms.amount);
    if (ending !== 'cancelled')
      onEnded?.({ session, bond, networkName: network.name, kind: ending });
    return 'done';
  }
}
