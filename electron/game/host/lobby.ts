import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import type { Signed, SignedMessage } from '#shared/game/message';
import type { SignedPermit } from '#shared/game/permit';
import { SEATS, sameTerms, type Terms } from '#shared/game/rules';
import { MAX_LOBBY_TABLES } from '#shared/game/wire';
import type { Address, Hex } from '#shared/primitives';
import type { BondsOut } from '#shared/ipc/hosting';
import { Token } from '../../chain/contracts/token';
import { Emitter } from '../../support/emitter';
import { Lanes, Queue } from '../../support/queue';
import { replay } from '../replay';
import { TableRunner } from './table-runner';
import type { HostContext } from './context';
import { bondOf, sumUp } from './bonds';
import { Budget } from './budget';
import { Reservations, type Visitor } from './reservations';
import { Table, type Timing } from './table';

export interface LobbyPlan extends Timing {
  /** The kinds of table on offer. */
  offers: Terms[];
  maxTables: number;
  /** With one, each seat is for whoever it names. */
  admits?: ((player: Address, session: Hex) => boolean) | undefined;
}

/** Seconds that a table must have left for a newcomer to be shown to it, if a third is not less. */
const TIME_TO_APPROVE = 180;
/** Reserving is free, so at a table where players have waited this long, it keeps nobody out. */
const PATIENCE_WITH_RESERVATIONS_MS = 90_000;

/** All of a host's tables: opens them as they are wanted, and shows players to their seats. */
export class Lobby {
  readonly tableChanged = new Emitter<Table>();
  /** Fires when a table has been finished with. */
  readonly closed = new Emitter();
  readonly changed = new Emitter();
  readonly problemsChanged = new Emitter();
  readonly reservations = new Reservations(() => this.changed.emit());
  readonly budget: Budget;
  readonly #runners = new Map<Hex, TableRunner>();
  readonly #seating = new Queue();
  /** One Stake per player at a time, so that the same tokens cannot back two tables. */
  readonly #staking = new Lanes();
  #closing = false;

  constructor(
    private readonly context: HostContext,
    private readonly plan: LobbyPlan,
  ) {
    this.budget = new Budget(context, () =>
      [...this.#runners.values()].flatMap(({ liability }) => liability ?? []),
    );
  }

  get tableCount(): number {
    return this.#runners.size;
  }

  /** Of the tables whose stakes and bond may be in the escrow. */
  get bonds(): BondsOut {
    const started = this.#tables().filter(({ record }) => record.startAttempted);
    return sumUp(started.map(({ opening, record }) => bondOf(opening, record)));
  }

  /** What keeps tables from going on, each cause once. */
  get problems(): string[] {
    return [...new Set([...this.#runners.values()].flatMap(({ problem }) => problem ?? []))];
  }

  /** Picks up the tables that the last run left unfinished. */
  async resume(): Promise<void> {
    const { store, log } = this.context;
    for (const session of await store.ids('live')) {
      try {
        const record = await store.read(session, 'live');
        if (record) this.#run(new Table(this.context, record));
      } catch (error) {
        log('warn', 'table-unreadable', { session, ...toFailure(error) });
      }
    }
  }

  /** The tables that take players, with at least one of each kind. None is opened until asked for. */
  async onOffer(visitor: Visitor): Promise<Table[]> {
    const now = await this.context.now();
    return this.#seating.run(async () => {
      const oneOfEach = new Set<Table>();
      for (const terms of this.plan.offers) {
        const open = this.#welcoming(now, visitor).find((table) =>
          sameTerms(table.opening.terms, terms),
        );
        if (open || this.#hasSpace) oneOfEach.add(open ?? (await this.#open(terms)));
      }
      return [...new Set([...oneOfEach, ...this.#welcoming(now, visitor)])].slice(
        0,
        MAX_LOBBY_TABLES,
      );
    });
  }

  /** The tables where someone is waiting for company. */
  async occupied(visitor: Visitor): Promise<Table[]> {
    const tables = this.#welcoming(await this.context.now(), visitor);
    return tables.filter(({ record }) => record.seated.length > 0).slice(0, MAX_LOBBY_TABLES);
  }

  /** Finds a seat at that table or, with `orAlike`, at another with the same terms. */
  async reserve(session: Hex, player: Address, visitor: Visitor, orAlike: boolean): Promise<Table> {
    const { chain, deployment } = this.context;
    this.#assertAdmitted(player, session);
    const terms = await this.#termsOf(session);
    const [now, shortfall, balance] = await Promise.all([
      this.context.now(),
      this.budget.shortfall(terms.amount),
      new Token(chain, deployment.token).balanceOf(player),
    ]);
    if (shortfall) throw refusal(`The host is not starting games just now: ${shortfall}.`);

    return this.#seating.run(async () => {
      const fits = (table: Table) =>
        sameTerms(table.opening.terms, terms) &&
        !table.referee.stakes.has(player) &&
        !this.reservations.has(table.session, player, visitor);
      const fitting = this.#welcoming(now, visitor, player).filter(fits);
      let table = fitting.find((each) => each.session === session);
      if (!table && (!orAlike || this.plan.admits)) throw refusal('The table is full.');
      table ??= fitting[0] ?? (await this.#open(terms));
      // No seat is kept for an empty account. It is not refused: the host's node may be behind.
      if (balance >= terms.amount) this.reservations.hold(table.session, player, visitor);
      return table;
    });
  }

  async submit(message: SignedMessage, visitor: Visitor, permit?: SignedPermit): Promise<Table> {
    if (message.type !== 'Stake' && message.type !== 'Reveal') {
      throw new HongbaoError('invalid-input', 'A player sends only Stake and Reveal.');
    }
    const runner = this.#runners.get(message.fields.session);
    if (!runner) throw refusal('That table is closed.');
    const { table } = runner;
    if (table.holds(message)) return table;

    await (message.type === 'Reveal'
      ? runner.reveal(message)
      : this.#seat(table, message, visitor, permit));
    return table;
  }

  /** Nothing once it has been finished with. */
  table(session: Hex): Table | undefined {
    return this.#runners.get(session)?.table;
  }

  open(terms: Terms): Promise<Table> {
    return this.#seating.run(() => this.#open(terms));
  }

  async transcript(session: Hex): Promise<Hex> {
    const record =
      this.#runners.get(session)?.table.record ?? (await this.context.store.read(session));
    if (!record) throw new HongbaoError('not-found', 'This host has no game with that session.');
    return record.transcript;
  }

  /** Puts every secret in hand on record, the host's own too. Resolves once they are broadcast. */
  async secureBonds(): Promise<void> {
    const asked = new Set<TableRunner>();
    // Another table can start while those before it are waited for.
    for (;;) {
      const due = [...this.#runners.values()].filter((each) => each.liability && !asked.has(each));
      if (due.length === 0) return;
      for (const runner of due) asked.add(runner);
      const securing = due.map((runner) => runner.secureBond());
      // One that fails must not cut the others short.
      await Promise.allSettled(securing);
      await Promise.all(securing);
    }
  }

  async stop(): Promise<void> {
    this.#closing = true;
    await this.#seating.drained();
    await Promise.allSettled([...this.#runners.values()].map((runner) => runner.stop()));
  }

  get #hasSpace(): boolean {
    return !this.#closing && this.#runners.size < this.plan.maxTables;
  }

  #tables(): Table[] {
    return [...this.#runners.values()].map(({ table }) => table);
  }

  async #seat(table: Table, stake: Signed<'Stake'>, visitor: Visitor, permit?: SignedPermit) {
    const { session } = table;
    const player = stake.signer;
    try {
      this.#assertAdmitted(player, session);
      const hasSeat = this.reservations.has(session, player) || this.#freeSeats(table, visitor) > 0;
      if (!hasSeat) throw refusal('The table is full.');
      await this.#staking.run(player, () => table.stake(stake, permit, () => this.#owedBy(player)));
      this.reservations.release(session, player);
    } catch (error) {
      // Only the sender's own: anyone can send a bad Stake in another's name.
      if (hasCode(error, 'invalid-input', 'provider-refused', 'insufficient-funds'))
        this.reservations.release(session, player, visitor);
      throw error;
    }
  }

  #assertAdmitted(player: Address, session: Hex): void {
    if (this.plan.admits?.(player, session) === false)
      throw refusal('It is not your turn at this table.');
  }

  #freeSeats(table: Table, visitor: Visitor, player?: Address): number {
    const seated = table.record.seated.length;
    const isHeldUp =
      seated > 0 && performance.now() - table.lastSeatedAt > PATIENCE_WITH_RESERVATIONS_MS;
    const kept = isHeldUp ? 0 : this.reservations.keptFrom(table.session, visitor, player);
    return SEATS - seated - kept;
  }

  /** Oldest first, so that tables fill one by one. */
  #welcoming(now: bigint, visitor: Visitor, player?: Address): Table[] {
    const enoughTime = BigInt(Math.min(TIME_TO_APPROVE, Math.floor(this.plan.fillSeconds / 3)));
    return this.#tables().filter((table) => {
      // A table where people are waiting takes players to the end.
      const needed = table.record.seated.length > 0 ? 0n : enoughTime;
      const timeLeft = table.opening.offer.startBy - now;
      return table.isSeating && this.#freeSeats(table, visitor, player) > 0 && timeLeft > needed;
    });
  }

  #owedBy(player: Address): bigint {
    return [...this.#runners.values()]
      .filter(
        ({ stakesTaken, table }) =>
          !stakesTaken && table.record.seated.some((seat) => seat.player === player),
      )
      .reduce((owed, { table }) => owed + table.opening.terms.amount, 0n);
  }

  /** A listed table may have closed since; its terms still say what the player wants. */
  async #termsOf(session: Hex): Promise<Terms> {
    const live = this.#runners.get(session)?.table.opening.terms;
    const wanted = live ?? replay(await this.transcript(session)).opening.terms;
    if (!this.plan.offers.some((terms) => sameTerms(terms, wanted))) {
      throw refusal('This host no longer offers such a table.');
    }
    return wanted;
  }

  async #open(terms: Terms): Promise<Table> {
    if (!this.#hasSpace) throw refusal('This host has no room for another table just now.');
    const table = await Table.open(this.context, terms, this.plan);
    this.context.log('info', 'table-opened', { session: table.session });
    this.#run(table);
    return table;
  }

  #run(table: Table): void {
    const runner = new TableRunner(this.context, this.budget, table);
    this.#runners.set(table.session, runner);
    runner.problemChanged.subscribe(() => this.problemsChanged.emit());
    table.changed.subscribe(() => {
      this.tableChanged.emit(table);
      if (!table.referee.seats) this.changed.emit();
    });
    void runner.ended.then(() => {
      this.#runners.delete(table.session);
      this.closed.emit();
    });
  }
}

function refusal(message: string): HongbaoError {
  return new HongbaoError('provider-refused', message);
}
