import type * as z from 'zod';
import type { auditRecordSchema } from './audit-schema';

export type AuditRecord = z.output<typeof auditRecordSchema>;
export type Decider = NonNullable<AuditRecord['decidedBy']>;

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
