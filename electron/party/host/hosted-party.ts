import { setTimeout as sleep } from 'node:timers/promises';
import { PKT, formatAmount } from '#shared/amount';
import { HongbaoError, toFailure } from '#shared/errors';
import { coinOf } from '#shared/known-networks';
import { withoutNode } from '#shared/network';
import { MAX_BOTS, STAKES_IN_A_GIFT } from '#shared/party/rules';
import type { Address } from '#shared/primitives';
import { counted } from '#shared/text';
import { requireYes } from '../../signing/approver';
import { money, party, text } from '../../signing/describe/facts';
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
import { topUp, type Patron, type Premises } from './set-up';
import { Tables } from './tables';

const PLAY_GAS = 10n ** 18n;
/** However fast guests change their minds, the disk is written no more often. */
const SAVE_MS = 200;
const GOODBYE_MS = 10_000;
const IDLE_MS = 60 * 60_000;

export interface HostedOptions extends Premises {
  /** For its tables and its bots' games. */
  folder: string;
  /** The play-money chain, which guests reach through the host. */
  nodeUrl: string | undefined;
  patron: Patron;
  /** No table is opened after this game. */
  lastGame?: number | undefined;
  save(record: PartyRecord): Promise<void>;
  log: Log;
}

/** A party that is running here, and what its host can do in it. */
export class HostedParty {
  readonly #rounds: Rounds;
  readonly #saving: Loop;
  readonly #welcomes = new Queue();
  readonly #writes = new Queue();

  private constructor(
    readonly room: Room,
    readonly tables: Tables,
    private record: PartyRecord,
    private readonly options: HostedOptions,
  ) {
    this.#rounds = new Rounds(room, tables, options);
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
    let isPersonWelcomed = false;
    room.changed.subscribe(() => {
      this.#saving.wake();
      if (isPersonWelcomed || !room.atDoor.some(({ role }) => role === 'host')) return;
      isPersonWelcomed = true;
      // If that fails they stay at the door, where the host can let themselves in.
      this.admitUnasked(record.person).catch((error: unknown) =>
        options.log('warn', 'host-not-seated', { ...toFailure(error) }),
      );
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
        room.room.round?.session === session && room.room.round.seats.includes(player),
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
    return this.#rounds.problem ?? this.tables.host.lobby.problems[0];
  }

  /** Its start has been sent, so ending the party now would leave the players waiting. */
  get isInGame(): boolean {
    return this.tables.host.lobby.bonds.games > 0;
  }

  /** With one approval for them all, unless it is play money. */
  admit(addresses: Address[], { alwaysAsk = false } = {}): Promise<void> {
    return this.#welcomes.run(async () => {
      const guests = [...new Set(addresses)].map((address) => this.room.member(address));
      const { house, patron } = this.options;
      const { network } = house.tools.chain;
      const { gift, costs } = await this.#priceGift();
      if (costs || alwaysAsk) {
        await requireYes(patron.approver, house.tools.signal, {
          title: `Let in ${counted(guests.length, 'guest')}`,
          summary:
            'Each gets chips to play with, and a little gas for the key that guards their stakes. The names are their own words.',
          network: withoutNode(network),
          facts: [
            ...guests.map(({ address, name }) => party('Guest', address, name)),
            money('Chips for each', gift.pkt, PKT),
            text('Gas for each', formatAmount(gift.gas, coinOf(network), 6)),
          ],
          warnings: [],
          signedFields: [],
          approveLabel: 'Let them in',
        });
      }
      if (costs) await topUp(house, patron, costs.welcoming(guests.length) + costs.playing(1));
      await Promise.all(guests.map(({ address }) => this.#welcome(address, gift)));
    });
  }

  /** Asks nobody. Gifts stop at the number that the party's summary had approved. */
  admitUnasked(address: Address): Promise<void> {
    return this.#welcomes.run(async () => {
      if (this.room.member(address).standing !== 'at-door') return;
      if (this.record.giftsLeft <= 0) {
        this.room.change(address, { standing: 'in' });
        return;
      }
      const { gift } = await this.#priceGift();
      // Counted first, so that no crash or failure can lead to more.
      await this.note({ giftsLeft: this.record.giftsLeft - 1 });
      await this.#welcome(address, gift);
    });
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

  /** Resolves once the guests have seen their last game paid and hung up, or have had time to. */
  async announceEnd(): Promise<void> {
    await this.#rounds.stop();
    this.room.isEnded = true;
    this.room.changed.emit();
    const until = performance.now() + GOODBYE_MS;
    while (!this.room.isEmpty && performance.now() < until) await sleep(50);
  }

  async stop(): Promise<void> {
    await Promise.all([this.#rounds.stop(), this.#saving.stop()]);
    await this.tables.stop();
    await this.#save().catch(() => undefined);
  }

  async #priceGift() {
    const { house, deployment } = this.options;
    const { chain } = house.tools;
    const costs = chain.network.playMoney
      ? undefined
      : await Costs.on(chain, house.address, deployment);
    const gift = { pkt: this.record.stake * STAKES_IN_A_GIFT, gas: costs?.guardGas ?? PLAY_GAS };
    return { gift, costs };
  }

  async #welcome(address: Address, gift: { pkt: bigint; gas: bigint }): Promise<void> {
    const { house, deployment } = this.options;
    const member = this.room.member(address);
    await house.give(deployment, member, gift);
    this.room.letIn(member);
  }

  #save(): Promise<void> {
    return this.#writes.run(() => this.options.save({ ...this.record, room: this.room.room }));
  }
}
