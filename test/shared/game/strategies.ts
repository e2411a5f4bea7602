import { MaxUint256, id, toBeHex } from 'ethers';

const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));

/**
 * One less than a multiple of as many moduli from 100 to 199 as fit in 32 bytes. Under any of
 * those, a classic draw from it is the largest possible.
 */
export function chosenSecret() {
  let multiple = 1n;
  for (let modulus = 100n; modulus < 200n; modulus++) {
    const widened = (multiple * modulus) / gcd(multiple, modulus);
    if (widened <= MaxUint256) multiple = widened;
  }
  return toBeHex(multiple - 1n, 32);
}

/** Secrets for a series of games, the same in every run. `first` takes the place of seat 0's. */
export function seriesOfSecrets(games, first = undefined) {
  return Array.from({ length: games }, (_, game) => {
    const [providerSecret, ...secrets] = [5, 0, 1, 2, 3, 4].map((seat) => id(`${game}/${seat}`));
    return { providerSecret, secrets: secrets.with(0, first ?? secrets[0]) };
  });
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** How seat 0 did over games played for `amount`: its share of losses, and its gain in stakes. */
export function recordOfFirstSeat(results, amount) {
  return {
    lost: mean(results.map(({ loser }) => Number(loser === 0))),
    gain: mean(results.map(({ payouts }) => Number(payouts[0] - amount) / Number(amount))),
  };
}
