import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import type { Message } from '#shared/game/message';
import { SEATS } from '#shared/game/rules';
import { payoutsOf, settle } from '#shared/game/settlement';
import { PROVIDER_SEAT } from '../../chain/contracts/escrow';
import type { Call } from '../../chain/reader';
import type { Estimate } from '../../sending/pricing';
import { Emitter } from '../../support/emitter';
import { Loop, type Pause } from '../../support/loop';
import { EscrowWatch, type GameOnChain, type Sighting } from '../escrow-watch';
import { GameCalls } from '../game-calls';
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

  async secureBond(): Promise<void> {
    const { session, record, referee } = this.table;
    if (!record.startAttempted) return;
    const { onChain, startConfirmed } = await this.#watch.look();
    if (!onChain || onChain.ending || !startConfirmed) return;
    const { game, revealed } = onChain;
    const missing = [
      ...game.players.map((player) => referee.secrets.get(player)),
      record.secret,
    ].flatMap((secret, seat) => (secret && !revealed[seat] ? [{ seat, secret }] : []));
    for (const call of this.#watch.escrow.recording({ session, game }, missing))
      await this.#calls.send(this.context.sender, call, this.#asHost());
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

  async #play(sighting: Sighting, { game, revealed, ending }: GameOnChain) {
    const { table, context } = this;
    const { session, terms, offer } = table.opening;
    const { secret } = table.record;
    const { escrow } = this.#watch;
    const send = (call: Call) => this.#calls.send(this.context.sender, call, this.#asHost());
    if (ending) return sighting.endConfirmed ? this.#finish(ending.kind) : undefined;
    if (!sighting.startConfirmed) return undefined;

    const { players, commitments } = game;
    if (!table.referee.seats)
      await this.#announce({ type: 'Ready', fields: { session, players, commitments } });

    const known = players.map(
      (player, seat) => table.referee.secrets.get(player) ?? revealed[seat],
    );
    const secrets = known.filter((each) => each !== undefined);
    const isStalled = game.deadline - sighting.now < (offer.revealWindow * 2n) / 3n;
    const calls: Call[] = [];
    if (secrets.length === SEATS) {
      // A transcript can be closed only if all five secrets came as signed Reveals.
      if (table.referee.secrets.size === SEATS && !table.referee.settlement) {
        const payouts = payoutsOf(settle(terms, secret, secrets));
        await this.#announce({ type: 'Settle', fields: { session, secret, payouts } });
      }
      // Should settling keep failing, the host's own secret on record still saves its bond.
      const isInDoubt = isStalled && this.#problem !== undefined && sighting.now <= game.deadline;
      if (isInDoubt && !revealed[PROVIDER_SEAT])
        calls.push(...escrow.recording({ session, game }, [{ seat: PROVIDER_SEAT, secret }]));
      calls.push(escrow.settle(game, [...secrets, secret]));
    } else if (sighting.now > game.deadline) {
      calls.push(escrow.expire(game));
    } else if (isStalled) {
      // Recording the secrets at hand saves the bond, so the host's own goes first. It comes before
      // the half-way mark at which the other players' wallets would spend their own gas.
      for (const [seat, each] of [[PROVIDER_SEAT, secret] as const, ...known.entries()])
        if (each && !revealed[seat])
          calls.push(...escrow.recording({ session, game }, [{ seat, secret: each }]));
      if (calls.length > 0 && !this.#hasStalled)
        context.log('info', 'table-stalled', { session, missing: SEATS - secrets.length });
      this.#hasStalled = true;
    }

    const failures: unknown[] = [];
    for (const call of calls) await send(call).catch((error: unknown) => failures.push(error));
    if (failures.length > 0) throw failures[0];
    return undefined;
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
