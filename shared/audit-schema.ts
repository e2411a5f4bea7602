import * as z from 'zod';

/** Another program, as far as it can be known. The headers are whatever it chose to send. */
export const callerSchema = z.object({
  transport: z.enum(['ipc', 'http', 'stdio']),
  remote: z.string().optional(),
  local: z.string().optional(),
  origin: z.string().optional(),
  userAgent: z.string().optional(),
});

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
