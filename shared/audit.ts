import * as z from 'zod';
import { callerSchema } from './caller';

const decider = z.enum([
  'person',
  'yes-flag',
  'external-ui',
  'rule',
  'standing-rule',
  'permission',
  'check',
  'timeout',
  'hang-up',
  'asker',
]);
export type Decider = z.output<typeof decider>;

/** What is known of a request at one moment. Its last record says how it ended. */
export const auditRecordSchema = z.object({
  time: z.string(),
  request: z.string(),
  action: z.string(),
  outcome: z.enum(['asked', 'signed', 'answered', 'rejected', 'refused', 'withdrawn', 'failed']),
  decidedBy: decider.optional(),
  /** Where a stored password came from, if one opened the key. */
  unlockedBy: z.enum(['vault', 'keychain']).optional(),
  /** None for the wallet's own requests. */
  caller: callerSchema.optional(),
  account: z.string().optional(),
  details: z.record(z.string(), z.string()).optional(),
  problem: z.string().optional(),
});
export type AuditRecord = z.output<typeof auditRecordSchema>;

export interface AuditCheck {
  entries: number;
  /** The last entry's hash. Noted elsewhere, it vouches for everything up to there. */
  fingerprint: string | null;
  /** Empty if the log is whole. */
  problems: string[];
}

const DECIDERS: Record<Decider, string> = {
  person: 'by you',
  'yes-flag': 'by --yes',
  'external-ui': 'by the external UI',
  rule: 'by a rule',
  'standing-rule': 'by a standing rule',
  permission: 'by an earlier permission',
  check: 'by a check',
  timeout: 'when time ran out',
  'hang-up': 'when the caller hung up',
  asker: 'by whoever asked',
};

/** "signed by a rule, with the password in the vault" */
export function outcomeInWords({ outcome, decidedBy, unlockedBy }: AuditRecord): string {
  if (outcome === 'asked') return 'asked, with no outcome yet';
  const verb = outcome === 'failed' && decidedBy ? 'failed after approval' : outcome;
  const words = decidedBy ? `${verb} ${DECIDERS[decidedBy]}` : verb;
  return unlockedBy ? `${words}, with the password in the ${unlockedBy}` : words;
}
