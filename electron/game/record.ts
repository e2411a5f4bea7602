import * as z from 'zod';
import { signedPermitSchema } from '#shared/game/permit';
import { RULE_SETS } from '#shared/game/rules';
import { FINDINGS, OUTCOMES } from '#shared/game/view';
import { deploymentSchema, networkSchema } from '#shared/network';
import {
  accountChoiceSchema,
  addressSchema,
  amountSchema,
  bytes32Schema,
  hexSchema,
} from '#shared/primitives';
import { StoredFormat } from '../storage/stored-format';
import { watchProgressSchema } from './escrow-watch';

export const gameIdSchema = z.string().regex(/^\d{13}-[0-9a-f]{16}$/, 'expected a game id');

const outcomeSchema = z.object({
  kind: z.enum(OUTCOMES),
  /** What the chain showed, for a game that started with this account in it. */
  paid: z
    .object({
      players: z.array(addressSchema).length(5),
      payouts: z.array(amountSchema).length(5),
      /** Six entries, the provider's last; null for one that was withheld. */
      secrets: z.array(bytes32Schema.nullable()).length(6),
      transactionHash: bytes32Schema,
    })
    .optional(),
});

/** Everything needed to finish the game from the chain alone, should the host vanish. */
const playSchema = z.object({
  account: accountChoiceSchema,
  network: networkSchema,
  deployment: deploymentSchema,
  hostUrl: z.string(),
  /** The start cannot be in an earlier block. */
  fromBlock: z.int().nonnegative(),
  progress: watchProgressSchema.optional(),
  secret: bytes32Schema,
  /** Signed messages, encoded as in a transcript. */
  stake: hexSchema,
  /** Held here until the start is confirmed. */
  reveal: hexSchema.optional(),
  /** How many Reveals the host has acknowledged, and the chain's time when that last grew. */
  lastReveal: z.object({ count: z.int(), at: amountSchema }).optional(),
  /** The Reveal reached the host too late for a forfeit to be the host's fault. */
  revealedLate: z.boolean().optional(),
  permit: signedPermitSchema.optional(),
  findings: z.array(z.enum(FINDINGS)),
  outcome: outcomeSchema.optional(),
  /** Whether the user has looked at the result. */
  opened: z.boolean(),
});

const recordSchema = z.object({
  id: gameIdSchema,
  createdAt: z.int(),
  transcript: hexSchema,
  // These three follow from the transcript. They are kept so that a list checks no signatures.
  session: bytes32Schema,
  terms: z.object({ amount: amountSchema, rules: z.enum(RULE_SETS), feeBps: z.int() }),
  verdict: z.enum(['settled', 'cancelled', 'incomplete', 'invalid']),
  /** Absent for an imported transcript. */
  play: playSchema.optional(),
});

/** Format 2 added games on the second escrow, and the finding `sat-on-reveal`. */
export const gameFormat = new StoredFormat(2, recordSchema);

export type GameRecordSchema = typeof recordSchema;
export type GameRecord = z.output<GameRecordSchema>;
export type Play = z.output<typeof playSchema>;
export type Outcome = z.output<typeof outcomeSchema>;
export type PlayedRecord = GameRecord & { play: Play };

export function isLive(record: GameRecord): record is PlayedRecord {
  return record.play !== undefined && record.play.outcome === undefined;
}

/** What the account gained or lost, once the game is over. */
export function netOf({ play, terms }: GameRecord): bigint | undefined {
  if (!play?.outcome) return undefined;
  const { paid } = play.outcome;
  const payout = paid?.payouts[paid.players.indexOf(play.account.address)];
  return payout === undefined ? 0n : payout - terms.amount;
}
