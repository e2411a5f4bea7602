import { toBeHex } from 'ethers';
import fc from 'fast-check';
import { MAX_AMOUNT, MAX_FEE_BPS, RULE_SETS } from '#shared/game/rules';

/** Small secrets make ties and draws of zero common under classic rules. */
const anySecret = fc
  .oneof(fc.bigInt(0n, 2n), fc.bigInt(0n, 2n ** 256n - 1n))
  .map((number) => toBeHex(number, 32));

/** What an honest game is played with. */
export const anyPlay = (maxAmount = MAX_AMOUNT) =>
  fc.record({
    terms: fc.record({
      amount: fc.oneof(fc.bigInt(1n, 20n), fc.bigInt(1n, maxAmount)),
      rules: fc.constantFrom(...RULE_SETS),
      feeBps: fc.integer({ min: 0, max: MAX_FEE_BPS }),
    }),
    providerSecret: anySecret,
    secrets: fc.array(anySecret, { minLength: 5, maxLength: 5 }),
  });
