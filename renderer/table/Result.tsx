import './result.css';
import { Crown, HandCoins } from 'lucide-react';
import type { ReactNode } from 'react';
import { PKT, formatAmount } from '#shared/amount';
import type { Settlement } from '#shared/game/settlement';
import { statusOf } from '#shared/game/wording';
import type { NamedGame } from '#shared/ipc/games';
import { Amount } from '../ui/Amount';
import { Badge } from '../ui/Notice';
import { Packet } from '../ui/Packet';
import { Arithmetic } from './Arithmetic';
import { PlayerName, PlayerTag, type Player } from './Player';
import { greetingOn } from './Seats';

const COINS = 14;

interface ResultProps {
  game: NamedGame;
  players: Player[];
  /** The packet has only now been opened, so the draws come one by one. */
  isFresh: boolean;
}

export function Result({ game, players, isFresh }: ResultProps) {
  const { settlement, paid, terms, net = 0n } = game;
  if (settlement) {
    const draw = { players, settlement, stake: terms.amount, greeting: greetingOn(game), isFresh };
    return (
      <DrawResult {...draw} net={game.account ? net : undefined}>
        <Arithmetic terms={terms} players={players} settlement={settlement} />
      </DrawResult>
    );
  }
  if (!game.account) return null;
  return (
    <div className="card flush result">
      <Headline packet={<Packet width={56} />} net={net}>
        {statusOf(game)}
      </Headline>
      {paid && (
        <ol className="draws" aria-label="Payouts">
          {players.map((player, seat) => (
            <li key={player.address} className={player.isYou ? 'yours' : undefined}>
              <PlayerTag player={player} />
              {game.seats[seat]?.revealed ? (
                <Badge tone="good">Secret on-chain</Badge>
              ) : (
                <Badge tone="danger">Secret not on-chain</Badge>
              )}
              <Amount amount={(paid.payouts[seat] ?? 0n) - terms.amount} currency={PKT} signed />
            </li>
          ))}
        </ol>
      )}
    </div>
  );
}

interface DrawResultProps extends Omit<ResultProps, 'game'> {
  settlement: Settlement;
  stake: bigint;
  greeting: string;
  /** What the user gained or lost, if they played. */
  net?: bigint | undefined;
  children?: ReactNode;
}

export function DrawResult(props: DrawResultProps) {
  const { players, settlement, stake, greeting, net, isFresh, children } = props;
  const { seats, loser, modulus } = settlement;
  const isLuckiest = (seat: number) =>
    seat !== loser && seats.every(({ draw }) => draw <= (seats[seat]?.draw ?? 0n));
  const payer = players[loser];
  const packet = (
    <>
      {Array.from({ length: net !== undefined && net > 0n ? COINS : 0 }, (_, coin) => (
        <i key={coin} style={{ rotate: `${(coin * 360) / COINS}deg` }} />
      ))}
      <Packet width={120} greeting={greeting} isOpen />
    </>
  );
  return (
    <div className={isFresh ? 'card flush result fresh' : 'card flush result'}>
      <Headline packet={packet} net={net}>
        {payer?.isYou ? 'You' : payer && <PlayerName player={payer} />} drew the least, and paid{' '}
        {formatAmount(stake, PKT)} for the packet.
      </Headline>
      <ol className="draws" aria-label="Draws">
        {seats.map(({ draw, payout }, seat) => (
          <li key={seat} className={players[seat]?.isYou ? 'yours' : undefined}>
            {players[seat] && <PlayerTag player={players[seat]} />}
            {isLuckiest(seat) && <Crown className="crown finale" />}
            <span className="draw">
              <strong className="figure">
                <span className="unseen">drew </span>
                {String(draw)}
              </strong>
              <span className="draw-track">
                <span style={{ width: `${(100n * draw) / modulus}%` }} />
              </span>
            </span>
            <span className="draw-outcome finale">
              <Amount amount={payout - stake} currency={PKT} signed />
              {isLuckiest(seat) && (
                <Badge tone="warning" icon={Crown}>
                  Luckiest
                </Badge>
              )}
              {seat === loser && (
                <Badge tone="danger" icon={HandCoins}>
                  Paid
                </Badge>
              )}
            </span>
          </li>
        ))}
      </ol>
      {children}
    </div>
  );
}

interface HeadlineProps {
  packet: ReactNode;
  net: bigint | undefined;
  children: ReactNode;
}

function titleOf(net: bigint | undefined): string {
  if (net === undefined) return 'The packet is open';
  return net > 0n ? 'You won' : net < 0n ? 'You lost' : 'Nothing won or lost';
}

function Headline({ packet, net, children }: HeadlineProps) {
  return (
    <section className="headline" aria-label={net === undefined ? 'The result' : 'Your result'}>
      <div className="headline-packet">{packet}</div>
      <div className="stack close finale" role="status">
        <h2>{titleOf(net)}</h2>
        {net !== undefined && net !== 0n && (
          <div className="headline-amount">
            <Amount amount={net} currency={PKT} signed />
          </div>
        )}
        <p className="soft">{children}</p>
      </div>
    </section>
  );
}
