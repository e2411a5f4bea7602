import { describe, expect, it } from 'vitest';
import { statusOf } from '#shared/game/wording';
import { shorten } from '#shared/text';
import { party } from '#test/support/games';

const provider = party('host').address;
const players = [0, 1, 2, 3, 4].map((seat) => party(`player ${seat}`).address);

/** Seat 0 is the user's. */
function forfeit({ missing, acknowledged = [], isFirstEscrow = false }) {
  const seats = players.map((player, seat) => ({
    player,
    isYou: seat === 0,
    revealed: !missing.includes(seat),
    acknowledged: acknowledged.includes(seat),
  }));
  return statusOf({ phase: 'over', outcome: 'players-withheld', seats, provider, isFirstEscrow });
}

describe('a forfeit', () => {
  it('is the host’s fault where it had the Reveal, and the player’s where it had not', () => {
    expect(forfeit({ missing: [0, 3], acknowledged: [0, 1] })).toBe(
      `The host, ${shorten(provider)}, had your Reveal and did not put it on-chain. ` +
        `${shorten(players[3])} did not reveal in time. ` +
        'Those stakes were burnt, and the other players got theirs back.',
    );
  });

  it('says where the stakes went', () => {
    expect(forfeit({ missing: [0], isFirstEscrow: true })).toBe(
      'You did not reveal in time. That stake went to the players who revealed.',
    );
    expect(forfeit({ missing: [0, 1, 2, 3, 4] })).toMatch(/refunded, less its share of the fee\.$/);
  });
});
