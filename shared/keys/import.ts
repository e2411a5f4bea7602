import type * as z from 'zod';
import type { Account } from '../account';
import type { Address } from '../primitives';
import type { PhraseSummary } from './phrase';
import type { importInputSchema, importAnswersSchema } from './schemas';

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

export interface ImportInput extends Omit<z.output<typeof importInputSchema>, 'content'> {
  content: string | Uint8Array;
}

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
