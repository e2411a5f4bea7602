import { describe, expect, it } from 'vitest';
import { escrowOf } from '#electron/chain/contracts/escrow-of';
import { sumUp } from '#electron/game/host/bonds';
import { dueUnsettled } from '#electron/game/host/due-calls';
import { commitmentTo } from '#shared/game/settlement';
import { honestGame } from '#test/support/games';

const { session, terms, domain, provider, players, secrets, providerSecret } = honestGame();
const DEADLINE = 3600n;
const game = {
  ...{ session, terms, provider: provider.address, deadline: DEADLINE },
  players: players.map(({ address }) => address),
  commitments: secrets.map(commitmentTo),
  providerCommitment: commitmentTo(providerSecret),
};
const [OWN, PLAYER] = ['own-secret', 'players-secrets'];

/** The game started at time 0, and the host has the first two players' secrets. */
function kindsDue(escrowVersion, now, { onRecord = [], isLeaving = false } = {}) {
  const hostDeadline = escrowVersion ? 2n * DEADLINE : DEADLINE;
  const position = {
    ...{ game, now: BigInt(now), isLeaving, ownSecret: providerSecret },
    times: { start: 0n, deadline: DEADLINE, hostDeadline },
    known: secrets.map((secret, seat) => (seat < 2 ? secret : undefined)),
    revealed: [...secrets, providerSecret].map((each, seat) =>
      onRecord.includes(seat) ? each : undefined,
    ),
  };
  const escrow = escrowOf(undefined, { escrow: domain.escrow, escrowVersion });
  return dueUnsettled(escrow, position).map(({ kind }) => kind);
}

describe('what is due in a stalled game', () => {
  it.each([
    [59, {}, []],
    [60, {}, [PLAYER]],
    [60, { onRecord: [0, 1] }, []],
    [3600, {}, [PLAYER]],
    [3619, {}, []],
    [3620, {}, [OWN]],
    [7200, {}, [OWN]],
    [7201, {}, ['expire']],
    [0, { isLeaving: true }, [OWN, PLAYER]],
    [3600, { isLeaving: true, onRecord: [0, 1, 5] }, []],
    [3601, { onRecord: [5] }, ['expire']],
  ])('on the second escrow, at %i seconds with %j', (now, facts, kinds) =>
    expect(kindsDue(2, now, facts)).toEqual(kinds),
  );

  it.each([
    [1199, {}, []],
    [1200, {}, [OWN, PLAYER, PLAYER]],
    [3600, { onRecord: [0] }, [OWN, PLAYER]],
    [3601, {}, ['expire']],
  ])('on the first escrow, at %i seconds with %j', (now, facts, kinds) =>
    expect(kindsDue(undefined, now, facts)).toEqual(kinds),
  );
});

it('a host is told to be back before the first deadline, and to stay past the last', () => {
  const bonds = [
    { amount: 1n, deadline: 900_000 },
    { amount: 2n },
    { amount: 4n, deadline: 600_000 },
  ];
  expect(sumUp(bonds)).toEqual({ games: 3, bond: 7n, backBy: 420_000, until: 1_080_000 });
});
