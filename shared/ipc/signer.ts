import type { AuditCheck, AuditRecord } from '../audit';
import type { Address } from '../primitives';
import type { RulesStatus, SignerAddresses, SignerSettings } from '../signer';

export interface SignerView {
  settings: SignerSettings;
  addresses: SignerAddresses;
  /** Why it is not listening, though switched on. */
  problem: string | undefined;
  /** A null origin stands for the programs that are not browsers. */
  permissions: { origin: string | null; accounts: Address[] }[];
  /** What rules have printed, and what has gone wrong, newest first. */
  notices: { id: number; level: 'info' | 'error'; text: string }[];
}

export interface StoredPassword {
  address: Address;
  where: 'vault' | 'keychain';
}

export interface SecretsView {
  vault: 'absent' | 'locked' | 'open';
  /** The keychain holds the vault's password. */
  opensByItself: boolean;
  passwords: StoredPassword[];
  /** Rules that are switched on can still be off, as when their file has changed. */
  rules: (RulesStatus & { isSwitchedOn: boolean }) | null;
}

export interface SignerCalls {
  signerStatus(): SignerView;
  changeSigner(change: Partial<SignerSettings>): void;
  revokePermission(origin: string | null): void;

  signerSecrets(): SecretsView;
  /** Creates it if there is none. */
  openVault(input: { password: string; remember: boolean }): void;
  lockVault(): void;
  rememberPassword(input: StoredPassword & { password: string }): void;
  forgetPassword(input: StoredPassword): void;

  /** False if the user chose nothing. */
  chooseRules(): boolean;
  readRules(): { source: string; sha256: string };
  /** Takes the hash of the text that was read, and asks in the approval window. */
  attestRules(sha256: string): void;
  switchOffRules(): void;

  auditLog(): { path: string; requests: AuditRecord[]; problem: string | undefined };
  checkAuditLog(): AuditCheck;
}
