import { toFailure } from '#shared/errors';
import { SEATS } from '#shared/game/rules';
import { payoutsOf, settle } from '#shared/game/settlement';
import { PROVIDER_SEAT, type GameOnChain } from '../../chain/contracts/escrow';
import { Loop, type Pause } from '../../support/loop';
import { EscrowWatch, type Sighting } from '../escrow-watch';
import { checkFunds } from './funds';
import type { House } from './house';
import type { Purse } from './purse';
import type { Table } from './table';

/** A table that is not full this long before its `startBy` is cancelled. */
const START_MARGIN_SECONDS = 30n;
const CONFIRMING_MS = 1000;
const WAITING_MS = 3000;

/** Takes one table from its Offer to its payout, doing at each step whatever is due. */
export class Dealer {
  /** Whether the players' tokens are in the escrow, and so no longer in their balances. */
  stakesTaken = false;
  readonly #loop: Loop;
  readonly #watch: EscrowWatch;

  constructor(
    private readonly house: House,
    private readonly shared: { purse: Purse; now: () => Promise<bigint> },
    readonly table: Table,
  ) {
    const { session, offer } = table.opening;
    const { escrow } = house.deployment;
    const { fromBlock } = table.record;
    this.#watch = new EscrowWatch(house.chain, {
      escrow,
      session,
      startBy: offer.startBy,
      fromBlock,
    });
    this.#loop = new Loop(
      () => this.#step(),
      (error) => house.log('warn', 'table-step-failed', { session, ...toFailure(error) }),
    );
    table.changed.subscribe(() => {
      const { record, referee } = table;
      const waitsForPlayers = referee.seats ? referee.secrets.size : record.seated.length;
      if (waitsForPlayers === SEATS) this.#loop.wake();
    });
  }

  get ended(): Promise<void> {
    return this.#loop.ended;
  }

  /** A table that no start was sent for is cancelled. Any other is resumed by the next run. */
  async stop(): Promise<void> {
    await this.#loop.stop();
    const { record, referee } = this.table;
    if (!record.startAttempted && referee.verdict.verdict === 'incomplete') {
      await this.#cancel('the host is stopping');
    }
  }

  async #step(): Promise<Pause> {
    const { table } = this;
    if (table.referee.verdict.verdict === 'cancelled') return this.#finish('cancelled');
    if (!table.record.startAttempted) return this.#seat(await this.shared.now());

    const sighting = await this.#watch.look();
    this.stakesTaken = sighting.onChain !== undefined;
    if (sighting.onChain) return this.#play(sighting, sighting.onChain);
    if (sighting.lapsed) return this.#cancel('the start did not reach the chain in time');
    return sighting.now < table.opening.offer.startBy ? this.#start() : WAITING_MS;
  }

  async #seat(now: bigint): Promise<Pause> {
    if (now + START_MARGIN_SECONDS < this.table.opening.offer.startBy) return this.#start();
    return this.#cancel('the table did not fill');
  }

  async #start(): Promise<Pause> {
    const { table, house } = this;
    const { session, offer } = table.opening;
    const { seated, startAttempted } = table.record;
    if (seated.length < SEATS) return WAITING_MS;

    // Checked again, because a player can move their tokens or allowance at any time.
    const [shortfall, ...funding] = await Promise.all([
      this.shared.purse.shortfall(offer.amount),
      ...seated.map((seat) => checkFunds(house, seat, offer)),
    ]);
    if (shortfall) {
      // A game that ends meanwhile frees its bond.
      house.log('warn', 'start-delayed', { session, why: shortfall });
      return WAITING_MS;
    }
    const unfunded = seated
      .filter((_, seat) => funding[seat]?.shortfall)
      .map(({ player }) => player);
    if (unfunded.length > 0) {
      // Once Ready has named the seats, they cannot be given to others.
      if (table.referee.seats) return WAITING_MS;
      house.log('info', 'players-unseated', { session, players: unfunded.join() });
      await table.unseat(unfunded);
      return 0;
    }

    const [signedOffer] = table.referee.messages;
    if (signedOffer?.type !== 'Offer') throw new TypeError('A table begins with its Offer.');
    const stakes = seated.flatMap(({ player }) => table.referee.stakes.get(player) ?? []);
    const permits = funding.flatMap(({ permit }) => permit ?? []);
    if (!startAttempted) await table.noteStartAttempt();
    const receipt = await house.relay.send(this.#watch.escrow.start(signedOffer, stakes, permits));
    this.stakesTaken = true;
    house.log('info', 'table-started', { session, transaction: receipt.transactionHash });
    return 0;
  }

  async #play(sighting: Sighting, { game, revealed, ending }: GameOnChain): Promise<Pause> {
    const { table, house } = this;
    const { session, terms, offer } = table.opening;
    const { secret } = table.record;
    const { escrow } = this.#watch;
    if (ending) return sighting.endConfirmed ? this.#finish(ending.kind) : CONFIRMING_MS;
    if (!sighting.startConfirmed) return CONFIRMING_MS;

    const { players, commitments } = game;
    if (!table.referee.seats) {
      await table.announce({ type: 'Ready', fields: { session, players, commitments } });
    }

    const known = players.map(
      (player, seat) => table.referee.secrets.get(player) ?? revealed[seat],
    );
    const secrets = known.filter((each) => each !== undefined);
    if (secrets.length === SEATS) {
      // A transcript can be closed only if all five secrets came as signed Reveals.
      if (table.referee.secrets.size === SEATS && !table.referee.settlement) {
        const payouts = payoutsOf(settle(terms, secret, secrets));
        await table.announce({ type: 'Settle', fields: { session, secret, payouts } });
      }
      await house.relay.send(escrow.settle(game, [...secrets, secret]));
      return 0;
    }

    if (sighting.now > game.deadline) {
      await house.relay.send(escrow.expire(game));
      return 0;
    }

    // Someone is stalling. Recording the secrets at hand saves the bond, and it comes before the
    // half-way mark at which the other players' wallets would spend their own gas.
    const isStalled = game.deadline - sighting.now < (offer.revealWindow * 2n) / 3n;
    const unrecorded = [
      { seat: PROVIDER_SEAT, secret },
      ...known.map((secret, seat) => ({ seat, secret })),
    ].flatMap(({ seat, secret }) =>
      secret && !revealed[seat] ? [escrow.reveal(game, seat, secret)] : [],
    );
    if (isStalled && unrecorded.length > 0) {
      house.log('info', 'table-stalled', { session, missing: SEATS - secrets.length });
      await Promise.all(unrecorded.map((call) => house.relay.send(call)));
    }
    return WAITING_MS;
  }

  async #cancel(why: string): Promise<Pause> {
    const { session, referee } = this.table;
    this.house.log('info', 'table-cancelled', { session, why });
    if (!referee.seats) await this.table.announce({ type: 'Cancel', fields: { session } });
    return this.#finish('cancelled');
  }

  async #finish(ending: string): Promise<Pause> {
    await this.table.finish();
    this.house.log('info', 'table-finished', { session: this.table.session, ending });
    return 'done';
  }
}
