import { setTimeout as sleep } from 'node:timers/promises';
import { toFailure } from '#shared/errors';
import type { Referee } from '#shared/game/referee';
import type { Network } from '#shared/network';
import type { Wish } from '#shared/party/view';
import type { RoomState } from '#shared/party/wire';
import type { Address } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import type { Networks } from '../chain/networks';
import type { Hosts } from '../game/player/hosts';
import type { LiveGame } from '../game/player/live-game';
import type { Player } from '../game/player/player';
import type { Venue } from '../game/player/venue';
import { Emitter, type Unsubscribe } from '../support/emitter';
import { Loop, type Pause } from '../support/loop';
import { hostUrlOf } from './door';
import type { Invitation, Invitations, Presence } from './invitations';
import { RoomClient } from './room-client';
import { Seat } from './seat';
import { enterParty, gameAt, networkOfParty } from './venue';

/** Asking now and then finds a link that died unannounced. */
const HEARTBEAT_MS = 15_000;
const RECONNECT_MS = 250;
const GOODBYE_MS = 1500;

export interface VisitTools {
  invitations: Invitations;
  networks: Networks;
  hosts: Hosts;
  player: Player;
  guardAddress(): Promise<Address>;
  /** A node to use in place of the saved one, if the party is on its chain. */
  preferredChain?: Chain | undefined;
}

/** The user's stay at a party. The host's own person is there in just the same way. */
export class Visit {
  readonly changed = new Emitter();
  readonly seat: Seat;
  invitation: Invitation | undefined;
  room: RoomState | undefined;
  /** Null if the user has none for the party's chain. */
  network: Network | null | undefined;
  problem: string | undefined;
  /** As its transcript proves it. */
  lastDraw: { number: number; referee: Referee | undefined } | undefined;
  readonly #client: RoomClient;
  readonly #loop: Loop;
  readonly #unsubscribe: Unsubscribe;
  /** Yet to be told to the host. One from before a restart is not acted on. */
  #newWish: Wish | undefined = 'undecided';
  #venue?: Venue;

  constructor(
    private readonly tools: VisitTools,
    readonly presence: Presence,
  ) {
    const { id, account } = presence;
    this.#client = new RoomClient(() => tools.invitations.locate(id, 'room'));
    this.#client.news.subscribe((room) => this.#hear(room));
    this.#client.disconnected.subscribe(() =>
      setTimeout(() => this.#loop.wake(), RECONNECT_MS).unref(),
    );
    this.#unsubscribe = tools.networks.changed.subscribe(() => this.network ?? this.#loop.wake());
    this.seat = new Seat(tools.player, account);
    this.seat.lost.subscribe((wish) => this.#tell(wish));
    this.seat.staked.subscribe(({ record }) => {
      this.#tell('undecided');
      void this.#note({ gameId: record.id });
    });
    this.#loop = new Loop(
      () => this.#step(),
      (error) => {
        this.problem = toFailure(error).message;
        this.changed.emit();
      },
    );
  }

  get wish(): Wish {
    const { address } = this.presence.account;
    const heard = this.room?.people.find((person) => person.address === address)?.wish;
    return this.#newWish ?? heard ?? 'undecided';
  }

  get isOver(): boolean {
    return this.room?.standing === 'ended' || this.room?.standing === 'turned-away';
  }

  setWish(wish: Wish): void {
    this.seat.want(wish === 'ready');
    this.#tell(wish);
  }

  /** A Stake that was signed goes on being played, and guarded. */
  async leave(): Promise<void> {
    if (this.room && !this.isOver) {
      const goodbye = this.#client.leave().catch(() => undefined);
      await Promise.race([goodbye, sleep(GOODBYE_MS, undefined, { ref: false })]);
    }
    await this.stop();
  }

  async stop(): Promise<void> {
    this.#unsubscribe();
    // A step may be waiting for a host who is away, and nothing depends on its end.
    void this.#loop.stop();
    this.#client.close();
    await this.seat.stop();
  }

  #tell(wish: Wish): void {
    this.#newWish = wish;
    this.#loop.wake();
    this.changed.emit();
  }

  async #step(): Promise<Pause> {
    if (this.isOver) return this.#hangUpWhenPaid();
    const { invitations, networks, preferredChain } = this.tools;
    const { id, name, account } = this.presence;
    const { pass } = (this.invitation ??= await invitations.get(id));
    const guard = await this.tools.guardAddress();
    const wish = this.#newWish;
    const room = await this.#client.attend({ address: account.address, pass, name, guard, wish });
    // The host forgets whoever drops off at the door, so from there it is told each time.
    if (this.#newWish === wish && room.standing !== 'at-door') this.#newWish = undefined;
    this.problem = undefined;
    this.#hear(room);

    const about = this.invitation.about ?? room.about;
    if (!this.invitation.about) await this.#note({ about });
    const network = await networkOfParty(id, about, networks);
    const isPreferred = !network?.playMoney && preferredChain?.network.chainId === about.chainId;
    this.network = isPreferred ? preferredChain.network : (network ?? null);
    this.#offerSeat();
    this.changed.emit();
    return HEARTBEAT_MS;
  }

  #games(): LiveGame[] {
    const hostUrl = hostUrlOf(this.presence.id);
    return this.tools.player.liveGames.filter(({ record }) => record.play.hostUrl === hostUrl);
  }

  /** A host that is leaving keeps its chain up for a moment, for guests who are still on the line. */
  #hangUpWhenPaid(): Pause {
    if (this.#games().some(({ awaitsStart }) => !awaitsStart)) return RECONNECT_MS;
    this.#client.close();
    return 'done';
  }

  #hear(room: RoomState): void {
    if (this.isOver) return;
    if (this.room && room.standing !== this.room.standing) this.#loop.wake();
    this.room = room;
    const { lastDraw } = room;
    if (lastDraw?.number !== this.lastDraw?.number)
      this.lastDraw = lastDraw && {
        number: lastDraw.number,
        referee: gameAt(this.invitation?.about ?? room.about, lastDraw.transcript),
      };
    if (room.standing === 'ended') for (const game of this.#games()) game.expectNoChain();
    this.#offerSeat();
    this.changed.emit();
  }

  #offerSeat(): void {
    const { room, network } = this;
    const about = this.invitation?.about;
    const { id, account } = this.presence;
    const { networks, hosts, preferredChain } = this.tools;
    if (
      this.isOver ||
      !room?.round ||
      !network ||
      !about ||
      !room.seats.includes(account.address)
    ) {
      this.seat.offer(undefined);
      return;
    }
    // Someone who has staked, and is ready again, is ready for the next table.
    if (room.people.some(({ address, hasStaked }) => hasStaked && address === account.address))
      return;

    const chain = network === preferredChain?.network ? preferredChain : networks.chain(network);
    const venue = async () =>
      this.#venue?.chain === chain
        ? this.#venue
        : (this.#venue = await enterParty(id, about, chain, hosts));
    this.seat.offer({ session: room.round.session, stake: about.stake, venue });
  }

  async #note(news: Pick<Invitation, 'about' | 'gameId'>): Promise<void> {
    this.invitation &&= { ...this.invitation, ...news };
    this.changed.emit();
    // On a full disk it holds for as long as the app runs.
    await this.tools.invitations.note(this.presence.id, news).catch(() => undefined);
  }
}
