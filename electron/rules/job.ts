// What passes between the signer and the worker that runs its rules.
import * as z from 'zod';

export const HOOKS = [
  'ApproveTx',
  'ApproveSignData',
  'ApproveListing',
  'OnApprovedTx',
  'OnSignerStartup',
] as const;
export type Hook = (typeof HOOKS)[number];

export const TIME_LIMIT_MS = 1000;

const values = z.map(z.string(), z.string());

export const jobSchema = z.object({
  source: z.string(),
  storage: values,
  /** With none, the file is only loaded, and the result lists the functions that it defines. */
  call: z.object({ hook: z.enum(HOOKS), json: z.string() }).optional(),
});
export type Job = z.output<typeof jobSchema>;

export const reportSchema = z.object({
  /** `stopped` is at a limit, and then there are no changes. */
  ending: z.enum(['returned', 'threw', 'stopped']),
  /** What it returned, as text, or else what went wrong. */
  text: z.string().optional(),
  changes: values,
  printed: z.array(z.string()),
});
export type Report = z.output<typeof reportSchema>;
