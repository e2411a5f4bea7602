export const SEATS = 5;
export const MAX_AMOUNT = 2n ** 96n - 1n;
export const MAX_FEE_BPS = 500;

/** A rule set's position here is its number in an Offer. */
export const RULE_SETS = ['classic', 'fair'] as const;
export type RuleSet = (typeof RULE_SETS)[number];

export const CLASSIC_WARNING =
  'Classic rules can be beaten: a player who chooses a special secret almost never loses.';

/** What a table is played for. */
export interface Terms {
  amount: bigint;
  rules: RuleSet;
  feeBps: number;
}

/** An Offer's terms, or nothing if they are out of range. */
export function termsOf(offer: {
  amount: bigint;
  rules: bigint;
  feeBps: bigint;
}): Terms | undefined {
  const { amount } = offer;
  const rules = RULE_SETS[Number(offer.rules)];
  const feeBps = Number(offer.feeBps);
  if (!rules || amount < 1n || amount > MAX_AMOUNT || feeBps > MAX_FEE_BPS) return undefined;
  return { amount, rules, feeBps };
}

export function feeOf({ amount, feeBps }: Terms): bigint {
  return (amount * BigInt(feeBps)) / 10_000n;
}

export function sameTerms(a: Terms, b: Terms): boolean {
  return a.amount === b.amount && a.rules === b.rules && a.feeBps === b.feeBps;
}
