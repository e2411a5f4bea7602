import { concat, keccak256, toBeHex } from 'ethers';
import type { Hex } from '../primitives';
import { feeOf, type Terms } from './rules';

export interface Draw {
  secret: Hex;
  /** The secret itself under classic rules; under fair rules, a hash of all six secrets. */
  number: Hex;
  /** `number` modulo the modulus. */
  draw: bigint;
  share: bigint;
  payout: bigint;
}

/** A game's result, with every intermediate value so that a player can follow it. */
export interface Settlement {
  providerSecret: Hex;
  seed: Hex;
  modulus: bigint;
  pot: bigint;
  seats: Draw[];
  loser: number;
  /** The fee and the rounding remainder. */
  providerTake: bigint;
}

const sum = (values: bigint[]) => values.reduce((total, value) => total + value, 0n);

export function commitmentTo(secret: Hex): Hex {
  return keccak256(secret);
}

export function settle(terms: Terms, providerSecret: Hex, secrets: readonly Hex[]): Settlement {
  const seed = keccak256(concat([providerSecret, ...secrets]));
  const numbers = secrets.map((secret, seat) => {
    const mixed = keccak256(concat([seed, toBeHex(seat, 32)]));
    return { seat, secret, mixed: BigInt(mixed), number: terms.rules === 'fair' ? mixed : secret };
  });
  const combined = numbers.reduce(
    (xor, { number }) => xor ^ BigInt(number),
    BigInt(providerSecret),
  );
  const modulus = (combined % 100n) + 100n;
  const draws = numbers.map((entry) => ({ ...entry, draw: BigInt(entry.number) % modulus }));

  const loser = draws.reduce((least, next) =>
    next.draw < least.draw || (next.draw === least.draw && next.mixed < least.mixed) ? next : least,
  ).seat;

  const pot = terms.amount - feeOf(terms);
  const total = sum(draws.map(({ draw }) => draw));
  const seats = draws.map(({ seat, secret, number, draw }) => {
    const share = total === 0n ? pot / BigInt(draws.length) : (pot * draw) / total;
    return { secret, number, draw, share, payout: seat === loser ? share : share + terms.amount };
  });
  const providerTake = terms.amount - sum(seats.map(({ share }) => share));
  return { providerSecret, seed, modulus, pot, seats, loser, providerTake };
}

export function payoutsOf(settlement: Settlement): bigint[] {
  return settlement.seats.map(({ payout }) => payout);
}
