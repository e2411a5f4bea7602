import type { BackupCheck, BackupProgress, BackupSummary, RestoreReport } from '../keys/backup';

export interface BackupState {
  /** Key files and recovery phrases. */
  secrets: number;
  notBackedUp: number;
  lastBackupAt: string | null;
}

export interface BackupCalls {
  backupState(): BackupState;
  /** Nothing, here and from `chooseBackup`, if the user closed the file dialog. */
  createBackup(password: string): BackupSummary | null;
  /** Picks the zip that the next test or restore reads. */
  chooseBackup(): BackupSummary | null;
  /** Every password is tried on everything. */
  testBackup(passwords: string[]): BackupCheck;
  /** With no password, game secrets are left out. */
  restoreBackup(input: { password?: string | undefined; keepBoth: boolean }): RestoreReport;
  backupProgress(): BackupProgress | null;
  cancelBackupWork(): void;
}
