import { Check, LockKeyhole } from 'lucide-react';
import { useState } from 'react';
import { SEATS } from '#shared/game/rules';
import type { SeatView } from '#shared/game/view';
import type { NamedGame } from '#shared/ipc/games';
import { useAction } from '../ipc/hooks';
import { AddressText, Identicon } from '../ui/Address';
import { Badge, ErrorNotice } from '../ui/Notice';
import { Packet } from '../ui/Packet';

const OPENING_MS = 700;

export function seatName({ names }: NamedGame, { player, isYou }: SeatView, seat: number): string {
  return isYou ? 'You' : (names[player] ?? `Player ${seat + 1}`);
}

/** The five seats around the packet, turned so that the user sits nearest. */
export function Seats({ game }: { game: NamedGame }) {
  const yours = Math.max(
    0,
    game.seats.findIndex(({ isYou }) => isYou),
  );
  return (
    <div className="seats">
      <div className="seats-cloth">
        {game.sealed ? <SealedPacket id={game.id} /> : <Packet width={60} />}
      </div>
      <ol aria-label="Seats">
        {Array.from({ length: SEATS }, (_, index) => {
          const seat = game.seats[index];
          return (
            <li key={index} className={`seat seat-${(index - yours + SEATS) % SEATS}`}>
              {seat ? (
                <div className="seat-taken" key={seat.player}>
                  <Identicon address={seat.player} size={40} />
                  <strong className="clipped">
                    <bdi>{seatName(game, seat, index)}</bdi>
                  </strong>
                  <AddressText address={seat.player} />
                  {seat.revealed ? (
                    <Badge tone="good" icon={Check}>
                      Revealed
                    </Badge>
                  ) : (
                    <Badge icon={LockKeyhole}>Committed</Badge>
                  )}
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

function SealedPacket({ id }: { id: string }) {
  const [isOpening, setOpening] = useState(false);
  const open = useAction('openPacket');
  const tear = () => {
    setOpening(true);
    const pause = matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : OPENING_MS;
    setTimeout(() => open.mutate(id, { onError: () => setOpening(false) }), pause);
  };
  return (
    <>
      <button
        className={isOpening ? 'sealed-packet opening' : 'sealed-packet'}
        autoFocus
        onClick={tear}
      >
        <Packet width={84} />
        Open the red packet
      </button>
      <ErrorNotice error={open.error} />
    </>
  );
}
