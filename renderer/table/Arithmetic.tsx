import { PKT, formatAmount, formatBasisPoints } from '#shared/amount';
import type { Terms } from '#shared/game/rules';
import type { Settlement } from '#shared/game/settlement';
import { Fact, Facts } from '../ui/Facts';
import { PlayerName, type Player } from './Player';

interface ArithmeticProps {
  terms: Terms;
  players: Player[];
  settlement: Settlement;
}

/** The arithmetic from the six secrets to the payouts, with this game's own numbers. */
export function Arithmetic({ terms, players, settlement }: ArithmeticProps) {
  const { providerSecret, seed, modulus, pot, seats, providerTake } = settlement;
  const total = seats.reduce((sum, { draw }) => sum + draw, 0n);
  const pkt = (amount: bigint) => formatAmount(amount, PKT, 4);
  const perSeat = (show: (seat: Settlement['seats'][number]) => string) =>
    seats.map((seat, index) => (
      <Fact key={index} label={players[index] && <PlayerName player={players[index]} />}>
        <code>{show(seat)}</code>
      </Fact>
    ));

  return (
    <details>
      <summary>How it was computed</summary>
      <ol className="stack arithmetic">
        <li>
          <h3>Six secrets, each sealed before any was seen</h3>
          <Facts>
            <Fact label="Host">
              <code>{providerSecret}</code>
            </Fact>
            {perSeat(({ secret }) => secret)}
          </Facts>
        </li>
        <li>
          <h3>A number for each seat</h3>
          {terms.rules === 'fair' ? (
            <>
              <p className="soft">
                The six secrets are hashed into a seed. A seat’s number is the hash of the seed and
                its place, 0 to 4.
              </p>
              <Facts>
                <Fact label="Seed">
                  <code>{seed}</code>
                </Fact>
                {perSeat(({ number }) => number)}
              </Facts>
            </>
          ) : (
            <p className="soft">Under classic rules, a seat’s number is its own secret.</p>
          )}
        </li>
        <li>
          <h3>The draws</h3>
          <p className="soft">
            The host’s secret and the five numbers, combined by exclusive or, leave{' '}
            {String(modulus - 100n)} when divided by 100. Adding 100 gives {String(modulus)}. Each
            draw is what its number leaves when divided by that.
          </p>
          <Facts>
            {perSeat(({ number, draw }) => `…${number.slice(-8)} mod ${modulus} = ${draw}`)}
          </Facts>
        </li>
        <li>
          <h3>The shares</h3>
          <p className="soft">
            The packet is one stake less the {formatBasisPoints(terms.feeBps)} fee: {pkt(pot)}. The
            smallest draw pays for it, and a tie goes by a hash of the seed. The host keeps{' '}
            {pkt(providerTake)}.
          </p>
          <Facts>
            {perSeat(
              ({ draw, share }) =>
                `${pkt(pot)} × ${total === 0n ? '1 / 5' : `${draw} / ${total}`} = ${pkt(share)}`,
            )}
          </Facts>
        </li>
      </ol>
    </details>
  );
}
