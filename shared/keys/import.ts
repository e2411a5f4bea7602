import * as z from 'zod';
import type { Account } from '../account';
import type { Address } from '../primitives';
import { passwordSchema } from './password';
import type { PhraseSummary } from './phrase';

/** Any text could be one of these, so the user has to name them. */
export const NAMED_FORMATS = ['kryptokit', 'ethercamp', 'quorum'] as const;
export type NamedFormat = (typeof NAMED_FORMATS)[number];

export const GUESSABLE =
  'Keys of this kind are guessable, and thieves scan for them. Move its funds to a new account.';

export const FORMAT_NAMES = {
  v3: 'Key file',
  v1: 'Key file, version 1',
  presale: 'Presale wallet',
  myetherwallet: 'MyEtherWallet key',
  'raw-key': 'Private key',
  phrase: 'Recovery phrase',
  xprv: 'Extended private key',
  address: 'Address',
  'public-key': 'Public key',
  xpub: 'Extended public key',
  kryptokit: 'KryptoKit seed',
  ethercamp: 'Ether.Camp passphrase',
  quorum: 'Quorum passphrase',
} as const;
export type ImportFormat = keyof typeof FORMAT_NAMES;

export const importInputSchema = z.object({
  /** A file's bytes, or pasted text. */
  content: z.union([z.string(), z.instanceof(Uint8Array)]),
  format: z.enum(NAMED_FORMATS).optional(),
});
export interface ImportInput extends Omit<z.output<typeof importInputSchema>, 'content'> {
  content: string | Uint8Array;
}

export const importAnswersSchema = z.object({
  /** Opens what is imported. */
  password: passwordSchema.optional(),
  /** Encrypts the new key file. Without it, `password` does. */
  newPassword: passwordSchema.optional(),
  /** BIP-39's, used exactly as given. */
  passphrase: passwordSchema.optional(),
  userId: z.string().max(1000).optional(),
  /** Which account of a phrase or an extended key to take, if not the first. */
  path: z.string().max(200).optional(),
  label: z.string().optional(),
  /** Adds a second file for an account that is here: the way out of a forgotten password. */
  keepBoth: z.boolean().optional(),
});
export type ImportAnswers = z.output<typeof importAnswersSchema>;

/** What to ask for. `passphrase` may be left empty. */
export type ImportNeed = 'password' | 'newPassword' | 'passphrase' | 'userId';

/** What can be told before any password is asked for. */
export interface ImportPreview {
  format: ImportFormat;
  needs: ImportNeed[];
  watchOnly: boolean;
  address?: Address | undefined;
  alreadyHere: boolean;
  warnings: string[];
}

export interface ImportResult {
  format: ImportFormat;
  account: Account;
  /** False if the account was here already. Its file and password are then as they were. */
  added: boolean;
  /** The phrase or extended key that came with it. */
  phrase?: PhraseSummary | undefined;
  warnings: string[];
}
