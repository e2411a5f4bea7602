import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { PROVIDER_SEAT } from '#electron/chain/contracts/escrow';
import { anyPlay } from '#test/shared/game/arbitraries';
import { startBareChain } from '#test/support/bare-chain';
import { PKT, openTables } from './escrow-fixture';
import { EVERYONE, ROUNDING, gainsIfWithheld, sumOver } from './withholding';

const ESCROW = 6;

let chain;
beforeAll(async () => (chain = await startBareChain()));
afterAll(() => chain.stop());

/** Every coalition that has these seats among its members. */
const coalitionsAround = (seats) =>
  EVERYONE.filter((seat) => !seats.includes(seat)).reduce(
    (coalitions, seat) => [...coalitions, ...coalitions.map((others) => [...others, seat])],
    [seats],
  );

/** Plays the same secrets twice, finished and withheld, and compares them for each coalition. */
async function checkWithholding(plan, numRuns) {
  const { running } = await openTables(chain, plan);
  const anyWithholders = fc.oneof(
    fc.subarray(EVERYONE, { minLength: 1 }),
    fc.subarray(EVERYONE, { minLength: 1, maxLength: 1 }),
  );
  const reached = new Set();

  const property = fc.asyncProperty(anyPlay(1000n * PKT), anyWithholders, async (play, seats) => {
    const table = await running(play);
    await table.settle();
    const finished = await table.gains();
    const withheld = await gainsIfWithheld(await running(play), seats);

    for (const gains of [finished, withheld]) {
      expect(gains.reduce((a, b) => a + b)).toBe(0n);
      // Less would be another game's tokens.
      expect(gains[ESCROW]).toBeGreaterThanOrEqual(0n);
    }
    expect(finished[ESCROW]).toBe(0n);
    for (const coalition of coalitionsAround(seats)) {
      const edge = sumOver(coalition, withheld) - sumOver(coalition, finished);
      expect(edge, 'what withholding gains').toBeLessThanOrEqual(ROUNDING);
    }
    reached.add(seats.includes(PROVIDER_SEAT) ? 'the provider' : seats.length);
  });
  await fc.assert(property, { seed: 1, numRuns, endOnFailure: true, includeErrorInReport: true });
  return reached;
}

it('no coalition gains by withholding, and tokens are conserved', async () => {
  const reached = await checkWithholding({ kind: 'new' }, 100);
  expect([...reached].sort()).toEqual([1, 2, 3, 4, 5, 'the provider']);
});

it('the same check finds a coalition that gains on the first escrow', async () => {
  await expect(checkWithholding({ kind: 'first-escrow' }, 100)).rejects.toThrow(
    'what withholding gains',
  );
});
