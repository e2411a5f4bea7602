import * as z from 'zod';
import { originOf } from './signer';

export const originSchema = z
  .string()
  .max(300)
  .transform(originOf)
  .pipe(z.string('a site is written like https://app.example'));

/** 0 takes any free port. */
const portSchema = z.int().min(0).max(65_535);

export const signerSettingsSchema = z.object({
  on: z.boolean(),
  http: z.boolean(),
  httpPort: portSchema,
  wallet: z.boolean(),
  walletPort: portSchema,
  /** The sites that may reach the wallet endpoint from a browser. */
  origins: z.array(z.string().max(300)).max(100),
  /** Suspicious requests are shown with their warnings instead of being refused. */
  advanced: z.boolean(),
});
