import { HongbaoError } from '#shared/errors';
import { SEATS } from '#shared/game/rules';
import { MAX_GUESTS } from '#shared/party/rules';
import { ROOM_VERSION } from '#shared/party/wire';
import type { About, Attendance, RoomPerson, RoomState } from '#shared/party/wire';
import type { Address } from '#shared/primitives';
import { Emitter } from '../../support/emitter';
import type { Member, RoomRecord } from './record';
import { queueOf, seatsOf, type Company } from './seating';

/** Someone whose connection drops keeps their seat for this long. */
export const GRACE_MS = 20_000;
/** Those who have left or were turned away are remembered, up to a point. */
const MOST_REMEMBERED = 200;

export type Identity = Pick<Member, 'address' | 'pass'>;

export interface RoomPlan {
  about: About;
  person: Address;
  bots: { address: Address; name: string }[];
}

/** Who is at a party, and what they want. */
export class Room implements Company {
  readonly changed = new Emitter();
  needsGas = false;
  isEnded = false;
  readonly bots: Address[];
  readonly #connections = new Map<Address, number>();
  readonly #goneAt = new Map<Address, number>();
  readonly #seenOff = new Set<Address>();
  readonly #openedAt = performance.now();

  constructor(
    private readonly plan: RoomPlan,
    public room: RoomRecord,
  ) {
    this.bots = plan.bots.map(({ address }) => address);
  }

  get about(): About {
    return this.plan.about;
  }

  get atDoor(): RoomPerson[] {
    return this.room.members
      .filter(({ standing, address }) => standing === 'at-door' && this.isConnected(address))
      .map((member) => this.#shown(member));
  }

  get isEmpty(): boolean {
    return this.#connections.size === 0;
  }

  /** Whether a player of the last game has neither left nor heard that the party is over. */
  get owesResult(): boolean {
    const { members, scores, gamesPlayed } = this.room;
    return members.some(
      ({ address, standing }) =>
        standing === 'in' &&
        scores[address]?.lastGame === gamesPlayed &&
        !this.#seenOff.has(address),
    );
  }

  isConnected(address: Address): boolean {
    return this.#connections.has(address);
  }

  isHere(address: Address): boolean {
    const goneFor = performance.now() - (this.#goneAt.get(address) ?? this.#openedAt);
    return this.isConnected(address) || goneFor < GRACE_MS;
  }

  member(address: Address): Member {
    const member = this.room.members.find((each) => each.address === address);
    if (!member) throw new HongbaoError('not-found', 'That guest is no longer here.');
    return member;
  }

  /** Gives the function to call when that connection ends. */
  connect(address: Address): () => void {
    const count = (change: number) => {
      const now = (this.#connections.get(address) ?? 0) + change;
      if (now > 0) this.#connections.set(address, now);
      else this.#connections.delete(address);
      this.changed.emit();
    };
    count(1);
    return () => {
      this.#goneAt.set(address, performance.now());
      if (this.isEnded) this.#seenOff.add(address);
      count(-1);
    };
  }

  attend({ wish, ...guest }: Attendance): void {
    const { address, pass, name } = guest;
    const keepsClaim = (each: Member) => {
      if (each.standing === 'at-door') return this.isConnected(each.address);
      if (each.standing === 'in' || each.address !== address) return true;
      // Someone who was turned away may knock again, and so may the friend whose address they took.
      return each.pass === pass && (each.standing === 'left' || this.isConnected(address));
    };
    const members = this.room.members.filter(keepsClaim);
    const known = members.find((each) => each.address === address);
    const isHouse = address === this.about.provider || this.bots.includes(address);
    if (isHouse || (known && known.pass !== pass))
      throw refusal('Someone here already has that address.');
    if (known?.standing === 'turned-away') return;

    const isComing = !known || known.standing === 'left';
    const present = members.filter(({ standing }) => standing === 'in' || standing === 'at-door');
    if (isComing && (present.length > MAX_GUESTS || members.length >= MOST_REMEMBERED))
      throw refusal(`A party has room for ${MAX_GUESTS} guests.`);
    if (!known) {
      const member = { ...guest, standing: 'at-door', wish: wish ?? 'undecided' } as const;
      this.update({ members: [...members, member] });
    } else if (isComing || name !== known.name || (wish ?? known.wish) !== known.wish) {
      this.change(address, { name, wish: wish ?? known.wish, ...(isComing && { standing: 'in' }) });
    }
  }

  /** They may have dropped off while their gift was on its way. */
  letIn(member: Member): void {
    const { members } = this.room;
    if (this.standingOf(member) === 'at-door') this.change(member.address, { standing: 'in' });
    else if (!members.some(({ address }) => address === member.address))
      this.update({ members: [...members, { ...member, standing: 'in' }] });
  }

  standingOf({ address, pass }: Identity): Member['standing'] | undefined {
    return this.room.members.find((each) => each.address === address && each.pass === pass)
      ?.standing;
  }

  /** Someone who was in may come back, and then gets no second gift. */
  leave(guest: Identity): void {
    if (this.standingOf(guest) === 'in') this.change(guest.address, { standing: 'left' });
  }

  change(address: Address, change: Partial<Member>): void {
    const changed = { ...this.member(address), ...change };
    this.update({
      members: this.room.members.map((each) => (each.address === address ? changed : each)),
    });
  }

  update(change: Partial<RoomRecord>): void {
    this.room = { ...this.room, ...change };
    this.changed.emit();
  }

  stateFor(guest: Identity): RoomState {
    const { bots, round, lastDraw } = this.room;
    const own = this.standingOf(guest) ?? 'turned-away';
    const standing = this.isEnded ? 'ended' : own === 'left' ? 'at-door' : own;
    const outside = {
      version: ROOM_VERSION,
      about: this.about,
      standing,
      bots: 0,
      needsGas: false,
    } as const;
    if (own !== 'in') return { ...outside, people: [], seats: [] };

    const people = queueOf(this.room).map((member) => this.#shown(member));
    const house = this.plan.bots.map((bot) => this.#shown({ ...bot, wish: 'ready' }));
    return {
      ...outside,
      people: [...people, ...house],
      seats: seatsOf(this),
      bots,
      round: round && { session: round.session, isFull: round.staked.length === SEATS },
      lastDraw,
      needsGas: this.needsGas,
    };
  }

  #shown({ address, name, wish }: Pick<Member, 'address' | 'name' | 'wish'>): RoomPerson {
    const { scores, round } = this.room;
    const isBot = this.bots.includes(address);
    const { net = 0n, games = 0 } = scores[address] ?? {};
    const role = isBot ? 'bot' : address === this.plan.person ? 'host' : 'guest';
    const hasStaked = round?.staked.includes(address) ?? false;
    return {
      address,
      name,
      wish,
      role,
      net,
      games,
      hasStaked,
      isHere: isBot || this.isConnected(address),
    };
  }
}

function refusal(message: string): HongbaoError {
  return new HongbaoError('provider-refused', message);
}
