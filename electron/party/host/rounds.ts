import { HongbaoError, toFailure } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import { Token } from '../../chain/contracts/token';
import { EscrowWatch } from '../../game/escrow-watch';
import { bondFor } from '../../game/host/bonds';
import { openTableStore } from '../../game/host/context';
import type { Table } from '../../game/host/table';
import { claimedSeats } from '../../game/player/situation';
import { replay } from '../../game/replay';
import { Loop, type Pause } from '../../support/loop';
import { partyTerms } from '../venue';
import type { RoomRecord } from './record';
import { GRACE_MS, type Room } from './room';
import { areFiveReady, seatsOf } from './seating';
import type { Premises } from './set-up';
import type { Tables } from './tables';

/** Often enough to give away the seat of someone whose grace has run out. */
const LOOK_MS = GRACE_MS / 4;
const CLOSING_MS = 100;

type Round = NonNullable<RoomRecord['round']>;

/** Opens a table when five are ready, sees it filled, and counts its result. */
export class Rounds {
  problem: string | undefined;
  /** When the last game was counted, on the process's own clock. */
  paidAt = -Infinity;
  readonly #loop: Loop;

  constructor(
    private readonly room: Room,
    private readonly tables: Tables,
    private readonly premises: Premises & { folder: string; lastGame?: number | undefined },
  ) {
    this.#loop = new Loop(
      async () => {
        const pause = await this.#step();
        this.#report(undefined);
        return pause;
      },
      (error) => this.#report(toFailure(error).message),
    );
    const { lobby } = tables.host;
    for (const news of [room.changed, lobby.tableChanged, lobby.closed])
      news.subscribe(() => this.#loop.wake());
  }

  stop(): Promise<void> {
    return this.#loop.stop();
  }

  async #step(): Promise<Pause> {
    const { round, gamesPlayed } = this.room.room;
    if (!round) return gamesPlayed < (this.premises.lastGame ?? Infinity) ? this.#open() : LOOK_MS;
    const table = this.tables.host.lobby.table(round.session);
    return table ? this.#fill(round, table) : this.#count(round.session);
  }

  async #open(): Promise<Pause> {
    const { room } = this;
    const { lobby } = this.tables.host;
    const { stake } = room.about;
    const shortfall = areFiveReady(room) ? await lobby.budget.shortfall(stake) : undefined;
    const { house, deployment } = this.premises;
    if (
      shortfall &&
      (await new Token(house.tools.chain, deployment.token).balanceOf(house.address)) <
        bondFor(stake)
    )
      throw new HongbaoError(
        'insufficient-funds',
        'The party has run out of chips. End it, and host another.',
      );
    const needsGas = shortfall !== undefined;
    if (needsGas !== room.needsGas) {
      room.needsGas = needsGas;
      room.changed.emit();
    }
    if (needsGas || !areFiveReady(room)) return LOOK_MS;
    const seats = seatsOf(room);
    const { session } = await lobby.open(partyTerms(stake));
    room.update({ round: { session, seats, staked: [] } });
    return 0;
  }

  async #fill(round: Round, { record, opening, isSeating }: Table): Promise<Pause> {
    const { room } = this;
    const staked = record.seated.map(({ player }) => player);
    const seats = seatsOf({
      room: { ...room.room, round: { ...round, staked } },
      bots: room.bots,
      isHere: (each) => room.isHere(each),
    });
    if ([staked, seats].join(' ') !== [round.staked, round.seats].join(' ')) {
      // Being ready is for one game.
      const hasJustStaked = (address: string) =>
        staked.includes(address) && !round.staked.includes(address);
      const members = room.room.members.map((member) =>
        hasJustStaked(member.address) && member.wish === 'ready'
          ? { ...member, wish: 'undecided' as const }
          : member,
      );
      room.update({ members, round: { ...round, seats, staked } });
    }
    const bots = isSeating ? seats.filter((address) => room.bots.includes(address)) : [];
    await Promise.all(bots.map((bot) => this.tables.seatBot(bot, opening)));
    return LOOK_MS;
  }

  /** The score follows what the escrow paid. */
  async #count(session: Hex): Promise<Pause> {
    const { room } = this;
    const { house, deployment, folder } = this.premises;
    const record = await openTableStore(folder).read(session);
    if (!record?.startAttempted) return this.#close({});
    const { opening, referee, verdict } = replay(record.transcript);
    const watched = { ...record, opening, deployment, claimedSeats: () => claimedSeats(referee) };
    const watch = new EscrowWatch(house.tools.chain, watched);
    let sighting = await watch.look();
    while (sighting.isSearching) sighting = await watch.look();
    const { game, ending } = sighting.onChain ?? {};
    if (!game || !ending) return this.#close({});

    this.paidAt = performance.now();
    const number = room.room.gamesPlayed + 1;
    const scores = { ...room.room.scores };
    game.players.forEach((player, seat) => {
      const { net = 0n, games = 0 } = scores[player] ?? {};
      const gain = (ending.payouts[seat] ?? 0n) - game.terms.amount;
      scores[player] = { net: net + gain, games: games + 1, lastGame: number };
    });
    const lastDraw =
      verdict.verdict === 'settled' ? { number, transcript: record.transcript } : undefined;
    return this.#close({ scores, gamesPlayed: number, lastDraw });
  }

  #close(result: Partial<RoomRecord>): Pause {
    this.room.update({ ...result, round: undefined });
    return CLOSING_MS;
  }

  #report(problem: string | undefined): void {
    if (problem === this.problem) return;
    this.problem = problem;
    this.room.changed.emit();
  }
}
