import { setTimeout as sleep } from 'node:timers/promises';
import { HongbaoError, toFailure } from '#shared/errors';
import { SEATS } from '#shared/game/rules';
import { MAX_BOTS } from '#shared/party/rules';
import type { Address } from '#shared/primitives';
import type { Log } from '../../support/log';
import { Loop } from '../../support/loop';
import { Queue } from '../../support/queue';
import { pathOf } from '../door';
import { partyTerms } from '../venue';
import { Costs, GAMES_PLANNED } from './costs';
import { relayNode } from './node-relay';
import type { PartyRecord } from './record';
import { Room } from './room';
import { serveRoom } from './room-service';
import { Rounds } from './rounds';
import { seatsOf } from './seating';
import { topUp } from './set-up';
import { Tables } from './tables';
import { Welcomes, type WelcomeTools } from './welcomes';

/** However fast guests change their minds, the disk is written no more often. */
const SAVE_MS = 200;
const GOODBYE_MS = 10_000;
/** A play-money result goes with the chain, so a player whose line has dropped gets this long. */
const RECONNECTING_MS = 60_000;
const IDLE_MS = 60 * 60_000;

export interface HostedOptions extends Omit<WelcomeTools, 'gifts' | 'noteGifts'> {
  /** For its tables and its bots' games. */
  folder: string;
  /** The play-money chain, which guests reach through the host. */
  nodeUrl: string | undefined;
  /** No table is opened after this game. */
  lastGame?: number | undefined;
  save(record: PartyRecord): Promise<void>;
  log: Log;
}

/** A party that is running here, and what its host can do in it. */
export class HostedParty {
  readonly welcomes: Welcomes;
  readonly #seatingPerson: Loop;
  readonly #rounds: Rounds;
  readonly #saving: Loop;
  readonly #writes = new Queue();
  #personProblem?: string | undefined;

  private constructor(
    readonly room: Room,
    readonly tables: Tables,
    private record: PartyRecord,
    private readonly options: HostedOptions,
  ) {
    this.#rounds = new Rounds(room, tables, options);
    this.welcomes = new Welcomes(room, {
      ...options,
      gifts: () => this.record.gifts,
      noteGifts: (gifts) => this.note({ gifts }),
    });
    let saved = record.room;
    const save = async () => {
      if (saved === room.room) return IDLE_MS;
      const now = room.room;
      await this.#save();
      saved = now;
      await sleep(SAVE_MS);
      return 0;
    };
    this.#saving = new Loop(save, (error) =>
      options.log('warn', 'party-not-saved', { ...toFailure(error) }),
    );
    const seatPerson = async () => {
      if (room.atDoor.some(({ role }) => role === 'host'))
        await this.welcomes.admitUnasked(record.person);
      this.#personProblem = undefined;
      return IDLE_MS;
    };
    this.#seatingPerson = new Loop(seatPerson, (error) => {
      if (this.#personProblem) return;
      this.#personProblem = `You could not be given your chips yet. ${toFailure(error).message}`;
      room.changed.emit();
    });
    room.changed.subscribe(() => {
      this.#saving.wake();
      this.#seatingPerson.wake();
    });
  }

  static async start(record: PartyRecord, options: HostedOptions): Promise<HostedParty> {
    const { house, nodeUrl } = options;
    const { chainId, escrow, stake, greeting, person, secret } = record;
    const about = { chainId, escrow, stake, greeting, provider: house.address };
    const room = new Room({ about, person, bots: house.bots }, record.room);
    const tables = await Tables.start({
      ...options,
      offers: [partyTerms(stake)],
      admits: (player, session) =>
        room.room.round?.session === session && seatsOf(room).includes(player),
      door: {
        tablesPath: pathOf(secret, 'tables'),
        others: {
          [pathOf(secret, 'room')]: (peer) => serveRoom(peer, room),
          ...(nodeUrl && { [pathOf(secret, 'node')]: (peer) => relayNode(peer, nodeUrl) }),
        },
      },
    });
    return new HostedParty(room, tables, record, options);
  }

  get problem(): string | undefined {
    return this.#personProblem ?? this.#rounds.problem ?? this.tables.host.lobby.problems[0];
  }

  /** Ending the party now would leave the players waiting. */
  get isInGame(): boolean {
    const { lobby } = this.tables.host;
    const table = lobby.table(this.room.room.round?.session ?? '');
    // A full table that cannot start must not keep the host here.
    const isStarting = table?.record.seated.length === SEATS && lobby.problems.length === 0;
    return isStarting || lobby.bonds.games > 0;
  }

  turnAway(address: Address): void {
    if (address === this.record.person)
      throw new HongbaoError('invalid-input', 'To leave your own party, end it.');
    this.room.change(address, { standing: 'turned-away' });
  }

  bench(address: Address): void {
    this.room.change(address, { wish: 'watching' });
  }

  setBots(bots: number): void {
    if (!Number.isInteger(bots) || bots < 0 || bots > MAX_BOTS)
      throw new HongbaoError('invalid-input', `A party has up to ${MAX_BOTS} bots.`);
    this.room.update({ bots });
  }

  async refill(): Promise<void> {
    const { house, deployment, patron } = this.options;
    const costs = await Costs.on(house.tools.chain, house.address, deployment);
    await topUp(house, patron, costs.playing(GAMES_PLANNED));
    this.room.changed.emit();
  }

  note(change: Partial<PartyRecord>): Promise<void> {
    this.record = { ...this.record, ...change };
    return this.#save();
  }

  /** Cancels a table that is filling. No game starts after this. */
  async closeTables(): Promise<void> {
    await this.#rounds.stop();
    await this.tables.host.lobby.stop();
  }

  /** Resolves once the guests have seen their last game paid and hung up, or have had time to. */
  async announceEnd(): Promise<void> {
    this.room.isEnded = true;
    this.room.changed.emit();
    const until = performance.now() + GOODBYE_MS;
    const isAwaited = () =>
      (!this.room.isEmpty && performance.now() < until) ||
      (this.options.nodeUrl !== undefined &&
        this.room.owesResult &&
        performance.now() < this.#rounds.paidAt + RECONNECTING_MS);
    while (isAwaited()) await sleep(50);
  }

  async stop(): Promise<void> {
    await Promise.all([this.#rounds, this.#saving, this.#seatingPerson].map((loop) => loop.stop()));
    await this.tables.stop();
    await this.#save().catch(() => undefined);
  }

  #save(): Promise<void> {
    return this.#writes.run(() => this.options.save({ ...this.record, room: this.room.room }));
  }
}
