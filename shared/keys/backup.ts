import type { Address } from '../primitives';

/** When each key file or phrase was last backed up, by its URL. One that is missing never was. */
export type BackupStatus = Record<string, string>;

export interface BackupSummary {
  path: string;
  createdAt: string;
  keys: number;
  phrases: number;
  /** How many items each section holds, secret ones included. */
  sections: Record<string, number>;
  /** What was left out, or will not open in geth, and why. */
  warnings: string[];
}

export interface CheckedKey {
  kind: 'key' | 'phrase';
  address: Address;
  /** `not-decrypted`: the copy is intact, but none of the passwords given opens it. */
  outcome: 'decrypted' | 'not-decrypted';
}

export interface BackupCheck extends BackupSummary {
  checked: CheckedKey[];
}

export interface RestoredKey {
  kind: 'key' | 'phrase';
  address: Address;
  /** `differs`: it is here under another password, and that copy was kept. */
  outcome: 'added' | 'kept' | 'differs';
}

export interface RestoreReport {
  restored: RestoredKey[];
  sections: Record<string, { added: number; kept: number }>;
  warnings: string[];
}

export interface BackupProgress {
  done: number;
  total: number;
}
