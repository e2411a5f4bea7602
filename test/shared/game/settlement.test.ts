import { ZeroHash, concat, keccak256, toBeHex } from 'ethers';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { feeOf } from '#shared/game/rules';
import { payoutsOf, settle } from '#shared/game/settlement';
import { anyPlay } from './arbitraries';

const words = (...numbers) => numbers.map((number) => toBeHex(number, 32));
const CLASSIC = { amount: 1000n, rules: 'classic', feeBps: 100 };

describe('settle', () => {
  it('splits the pot by the draws, and keeps the stake of the smallest', () => {
    // The five xor to 26, so the modulus is 126 and each number is its own draw.
    const settlement = settle(CLASSIC, ZeroHash, words(10, 20, 30, 40, 50));
    expect(settlement).toMatchObject({ modulus: 126n, pot: 990n, loser: 0, providerTake: 10n });
    expect(payoutsOf(settlement)).toEqual([66n, 1132n, 1198n, 1264n, 1330n]);
  });

  it('splits equally when every draw is zero, and the smallest mixed number loses', () => {
    const { seed, seats, loser } = settle(CLASSIC, ZeroHash, words(0, 0, 0, 0, 0));
    const mixed = words(0, 1, 2, 3, 4).map((seat) => keccak256(concat([seed, seat])));
    expect(seats.map(({ share }) => share)).toEqual(Array(5).fill(198n));
    expect(mixed[loser]).toBe(mixed.toSorted()[0]);
  });

  it('pays out five stakes, of which the provider gets the fee and under five units more', () => {
    const property = fc.property(anyPlay(), ({ terms, providerSecret, secrets }) => {
      const settlement = settle(terms, providerSecret, secrets);
      const { providerTake, seats, loser } = settlement;
      expect(payoutsOf(settlement).reduce((a, b) => a + b, providerTake)).toBe(5n * terms.amount);
      expect([0n, 1n, 2n, 3n, 4n]).toContain(providerTake - feeOf(terms));
      expect(seats.filter(({ draw }) => draw < seats[loser].draw)).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
