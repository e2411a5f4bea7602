import './player.css';
import { BookUser, Bot, House, UserRound } from 'lucide-react';
import type { NamedGame } from '#shared/ipc/games';
import type { Person } from '#shared/party/view';
import { shorten } from '#shared/text';
import { AddressText, Identicon } from '../ui/Address';
import { Badge } from '../ui/Notice';

export type Player = Pick<Person, 'address' | 'name' | 'isYou'> &
  Partial<Pick<Person, 'isContact' | 'isHost' | 'isBot'>>;

/** A game's players in the order of their seats, as a party knows them if it does. */
export function playersOf({ seats, names }: NamedGame, known: Person[] = []): Player[] {
  return seats.map(
    ({ player: address, isYou }, seat) =>
      known.find((person) => person.address === address) ?? {
        address,
        isYou,
        name: names[address] ?? `Player ${seat + 1}`,
      },
  );
}

/** What Hongbao itself says of someone. These are drawn as no name can be, whatever it spells. */
export function Marks({ player: { isYou, isHost, isBot, isContact } }: { player: Player }) {
  return (
    <span className="marks">
      {isYou && <Badge icon={UserRound}>You</Badge>}
      {isHost && <Badge icon={House}>Host</Badge>}
      {isBot && <Badge icon={Bot}>Host’s bot</Badge>}
      {isContact && !isYou && <Badge icon={BookUser}>Contact</Badge>}
    </span>
  );
}

/** For a list. */
export function PlayerTag({ player }: { player: Player }) {
  const { address, name } = player;
  return (
    <span className="row player-tag">
      <Identicon address={address} size={32} />
      <span className="stack close">
        <span className="row">
          <bdi className="clipped player-name">{name}</bdi>
          <Marks player={player} />
        </span>
        <AddressText address={address} />
      </span>
    </span>
  );
}

/** For a sentence. */
export function PlayerName({ player: { address, name } }: { player: Player }) {
  return (
    <span className="player-in-text">
      <Identicon address={address} size={16} />
      <bdi className="clipped player-name">{name}</bdi>
      <code title={address}>{shorten(address)}</code>
    </span>
  );
}
