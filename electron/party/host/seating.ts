// Who sits where. Everything here is a pure function of the room.
import { SEATS } from '#shared/game/rules';
import type { Address } from '#shared/primitives';
import type { Member, RoomRecord } from './record';

export interface Company {
  room: RoomRecord;
  /** All four, of which the room's `bots` may play. */
  bots: Address[];
  isHere(address: Address): boolean;
}

/** Those who are in, by how long they have waited for a game, and then by when they came. */
export function queueOf({ members, scores }: RoomRecord): Member[] {
  const lastGame = ({ address }: Member) => scores[address]?.lastGame ?? 0;
  return members
    .filter(({ standing }) => standing === 'in')
    .sort((a, b) => lastGame(a) - lastGame(b));
}

/** Bots take only the seats that no person wants. */
function candidates(company: Company, takes: (member: Member) => boolean): Address[] {
  const { room, bots } = company;
  const people = queueOf(room).filter((member) => company.isHere(member.address) && takes(member));
  return [...people.map(({ address }) => address), ...bots.slice(0, room.bots)];
}

/**
 * The next game's players or, once its table is open, that table's. There a Stake holds its seat
 * whatever its owner does, and a seat that is given up goes to the first who is ready.
 */
export function seatsOf(company: Company): Address[] {
  const { round } = company.room;
  const willing = candidates(company, ({ wish }) => wish !== 'watching');
  if (!round) return willing.slice(0, SEATS);
  const kept = round.seats.filter((address) => willing.includes(address));
  const ready = candidates(company, ({ wish }) => wish === 'ready');
  const chosen = [...new Set([...round.staked, ...kept, ...ready])].slice(0, SEATS);
  return [...new Set([...round.seats.filter((address) => chosen.includes(address)), ...chosen])];
}

export function areFiveReady(company: Company): boolean {
  const ready = candidates(company, ({ wish }) => wish === 'ready');
  return seatsOf(company).filter((address) => ready.includes(address)).length === SEATS;
}
