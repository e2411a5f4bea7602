import * as z from 'zod';

export const CLEF_PORT = 8550;
export const WALLET_PORT = 1248;

/** A site as browsers name it in `Origin`: `https://app.example`, with no path. */
export const originSchema = z
  .string()
  .max(300)
  .transform((text, context) => {
    const url = URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
    if (url?.host && !url.host.includes('*')) return `${url.protocol}//${url.host}`;
    context.addIssue('a site is written like https://app.example');
    return z.NEVER;
  });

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
export type SignerSettings = z.output<typeof signerSettingsSchema>;

/** Where other programs can reach the signer now. */
export interface SignerAddresses {
  ipc?: string | undefined;
  http?: string | undefined;
  wallet?: string | undefined;
}

export interface RulesStatus {
  path: string;
  /** Why the rules are not in force. None if they are. */
  offBecause?: string;
}
