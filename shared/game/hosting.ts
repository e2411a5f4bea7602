import * as z from 'zod';
import { PKT, formatAmount } from '../amount';
import { HongbaoError } from '../errors';
import { accountChoiceSchema, addressSchema, amountSchema } from '../primitives';
import { MAX_AMOUNT, MAX_FEE_BPS, RULE_SETS, type Terms } from './rules';

const MAX_KINDS = 16;

export const FIRST_ESCROW_HOST_CAUTION =
  'This is the first escrow. Players who collude can gain there by withholding a secret, and a ' +
  'stalled game costs its host more gas. Host on it only for wallets that know no other.';

/** What a host chooses about its tables. */
const tablePlanSchema = z.object({
  stakes: z.array(amountSchema),
  rules: z.array(z.enum(RULE_SETS)),
  feeBps: z.int().nonnegative(),
  /** Seconds that a table waits for its players. */
  fillSeconds: z.int(),
  revealWindow: z.int(),
});
export type TablePlan = z.output<typeof tablePlanSchema>;

/** Everything that the app's hosting switch needs. */
export const hostingSetupSchema = z.object({
  account: accountChoiceSchema,
  escrow: addressSchema,
  plan: tablePlanSchema,
  port: z.int().min(0).max(65_535),
  /** With one, it listens on every interface. Without, only this computer can join. */
  publicUrl: z.string().max(500).optional(),
});
export type HostingSetup = z.output<typeof hostingSetupSchema>;

/** Every kind of table in a plan. Refuses a plan whose tables no wallet would sit at. */
export function offersOf(plan: TablePlan, { playMoney }: { playMoney: boolean }): Terms[] {
  const refuse = (message: string) => new HongbaoError('invalid-input', message);
  const { feeBps, fillSeconds, revealWindow } = plan;
  if (plan.stakes.some((amount) => amount < 1n || amount > MAX_AMOUNT)) {
    throw refuse(`A stake must be above zero and at most ${formatAmount(MAX_AMOUNT, PKT, 0)}.`);
  }
  if (feeBps > MAX_FEE_BPS) throw refuse(`The fee is at most ${MAX_FEE_BPS} basis points (5%).`);
  if (fillSeconds < 60 || fillSeconds > 3300)
    throw refuse('A table waits from 60 to 3300 seconds to fill.');
  const shortest = playMoney ? 60 : 3600;
  if (revealWindow < shortest || revealWindow > 7 * 86_400) {
    throw refuse(`Wallets accept a reveal window from ${shortest} seconds to 7 days.`);
  }

  const offers = [...new Set(plan.stakes)].flatMap((amount) =>
    [...new Set(plan.rules)].map((rules) => ({ amount, rules, feeBps })),
  );
  if (offers.length === 0 || offers.length > MAX_KINDS)
    throw refuse(`Offer from 1 to ${MAX_KINDS} kinds of table.`);
  return offers;
}
