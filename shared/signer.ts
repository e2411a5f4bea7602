import type * as z from 'zod';
import type { signerSettingsSchema } from './signer-schema';

export const CLEF_PORT = 8550;
export const WALLET_PORT = 1248;

/** A site as browsers name it in `Origin`: `https://app.example`, with no path. */
export function originOf(typed: string): string | undefined {
  const url = URL.canParse(typed.trim()) ? new URL(typed.trim()) : undefined;
  return url?.host && !url.host.includes('*') ? `${url.protocol}//${url.host}` : undefined;
}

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
