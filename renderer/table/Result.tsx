import './result.css';
import { PKT, formatAmount } from '#shared/amount';
import type { NamedGame } from '#shared/ipc/games';
import { statusOf } from '#shared/game/wording';
import { Address } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { Badge } from '../ui/Notice';
import { Packet } from '../ui/Packet';
import { seatName } from './Seats';
import { Arithmetic } from './Arithmetic';

const COINS = 14;

export function Result({ game }: { game: NamedGame }) {
  const { settlement, paid, terms } = game;
  const payouts = paid?.payouts ?? settlement?.seats.map(({ payout }) => payout);
  return (
    <>
      {game.account && <Headline game={game} />}
      {payouts && (
        <section className="card stack" aria-label="Result">
          <table className="draws">
            <thead>
              <tr>
                <th scope="col">Player</th>
                <th scope="col">{settlement ? 'Draw' : 'Secret'}</th>
                <th scope="col">Paid out</th>
                <th scope="col">Result</th>
              </tr>
            </thead>
            <tbody>
              {game.seats.map((seat, index) => {
                const payout = payouts[index] ?? 0n;
                const draw = Number(settlement?.seats[index]?.draw);
                return (
                  <tr key={seat.player} className={seat.isYou ? 'yours' : undefined}>
                    <th scope="row">
                      <Address address={seat.player} name={seatName(game, seat, index)} />
                    </th>
                    <td>
                      {settlement ? (
                        <span className="row">
                          <span className="figure draw">{draw}</span>
                          {settlement.loser === index ? (
                            <Badge tone="danger">Smallest</Badge>
                          ) : (
                            <span
                              className="draw-bar"
                              style={{ width: `${(70 * draw) / Number(settlement.modulus)}%` }}
                            />
                          )}
                        </span>
                      ) : (
                        <Badge tone={seat.revealed ? 'good' : 'danger'}>
                          {seat.revealed ? 'On-chain' : 'Not on-chain'}
                        </Badge>
                      )}
                    </td>
                    <td>
                      <Amount amount={payout} currency={PKT} />
                    </td>
                    <td>
                      <Amount amount={payout - terms.amount} currency={PKT} signed />
                    </td>
                  </tr>
                );
              })}
            </tbody>
          </table>
          {settlement && <Arithmetic game={game} settlement={settlement} />}
        </section>
      )}
    </>
  );
}

function storyOf(game: NamedGame): string {
  const { settlement, seats, terms } = game;
  const seat = seats.findIndex(({ isYou }) => isYou);
  const yours = settlement?.seats[seat];
  if (!yours) return statusOf(game);
  const share = formatAmount(yours.share, PKT, 4);
  return settlement.loser === seat
    ? `Your draw of ${yours.draw} was the smallest, so your stake paid for the packet. You keep your share of it, ${share}.`
    : `You drew ${yours.draw}. Your ${formatAmount(terms.amount, PKT)} stake is back, with your share of the packet on top.`;
}

function Headline({ game }: { game: NamedGame }) {
  const { net = 0n } = game;
  return (
    <section className={net > 0n ? 'card headline won' : 'card headline'} aria-label="Your result">
      <div className="headline-packet">
        {net > 0n &&
          Array.from({ length: COINS }, (_, coin) => (
            <i key={coin} style={{ rotate: `${(coin * 360) / COINS}deg` }} />
          ))}
        <Packet width={56} />
      </div>
      <div className="stack close" role="status">
        <h2>{net > 0n ? 'You won' : net < 0n ? 'You lost' : 'Nothing won or lost'}</h2>
        {net !== 0n && (
          <div className="headline-amount">
            <Amount amount={net} currency={PKT} signed />
          </div>
        )}
        <p className="soft">{storyOf(game)}</p>
      </div>
    </section>
  );
}
