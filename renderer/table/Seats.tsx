import { Check, LockKeyhole } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { SEATS } from '#shared/game/rules';
import type { NamedGame } from '#shared/ipc/games';
import { DEFAULT_GREETING } from '#shared/party/rules';
import { useAction } from '../ipc/hooks';
import { AddressText, Identicon } from '../ui/Address';
import { Badge, ErrorNotice } from '../ui/Notice';
import { Packet } from '../ui/Packet';
import { Marks, type Player } from './Player';

export const PACKET_WIDTH = 132;
/** As long as packet.css takes. */
const OPENING_MS = 1000;

interface SeatsProps<Sitter> {
  players: Sitter[];
  stateOf: (player: Sitter, seat: number) => ReactNode;
  /** What lies on the table. */
  children: ReactNode;
}

/** The five seats, turned so that the user sits nearest. */
export function Seats<Sitter extends Player>({ players, stateOf, children }: SeatsProps<Sitter>) {
  const yours = Math.max(
    0,
    players.findIndex(({ isYou }) => isYou),
  );
  return (
    <div className="seats">
      <div className="seats-cloth">{children}</div>
      <ol aria-label="Seats">
        {Array.from({ length: SEATS }, (_, seat) => {
          const player = players[seat];
          return (
            <li key={seat} className={`seat seat-${(seat - yours + SEATS) % SEATS}`}>
              {player ? (
                <div
                  className={player.isYou ? 'seat-taken yours' : 'seat-taken'}
                  key={player.address}
                >
                  <Identicon address={player.address} size={36} />
                  <strong className="clipped">
                    <bdi>{player.name}</bdi>
                  </strong>
                  <Marks player={player} />
                  <AddressText address={player.address} />
                  {stateOf(player, seat)}
                </div>
              ) : (
                <div className="seat-free soft">Free seat</div>
              )}
            </li>
          );
        })}
      </ol>
    </div>
  );
}

export function greetingOn({ greeting }: NamedGame): string {
  return greeting ?? DEFAULT_GREETING;
}

interface GameSeatsProps {
  game: NamedGame;
  players: Player[];
  onOpen: () => void;
}

export function GameSeats({ game, players, onOpen }: GameSeatsProps) {
  const stateOf = (_: Player, seat: number) =>
    game.seats[seat]?.revealed ? (
      <Badge tone="good" icon={Check}>
        Revealed
      </Badge>
    ) : (
      <Badge icon={LockKeyhole}>Committed</Badge>
    );
  return (
    <Seats players={players} stateOf={stateOf}>
      {game.sealed ? (
        <SealedPacket game={game} onOpen={onOpen} />
      ) : (
        <Packet width={PACKET_WIDTH} greeting={greetingOn(game)} />
      )}
    </Seats>
  );
}

function SealedPacket({ game, onOpen }: Omit<GameSeatsProps, 'players'>) {
  const [isOpening, setOpening] = useState(false);
  const open = useAction('openPacket');
  const tear = () => {
    if (isOpening) return;
    setOpening(true);
    onOpen();
    const pause = matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : OPENING_MS;
    setTimeout(() => open.mutate(game.id, { onError: () => setOpening(false) }), pause);
  };
  return (
    <>
      <button className="sealed-packet" aria-label="Open the red packet" autoFocus onClick={tear}>
        <Packet width={PACKET_WIDTH} greeting={greetingOn(game)} isOpen={isOpening} />
        Open the red packet
      </button>
      <ErrorNotice error={open.error} />
    </>
  );
}
