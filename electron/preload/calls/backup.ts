import type { BackupCalls } from '#shared/ipc/backup';
import type { Calling } from '#shared/ipc/contract';
import { call } from '../bridge';

export const backupCalls: Calling<BackupCalls> = {
  backupState: call('backupState'),
  createBackup: call('createBackup'),
  chooseBackup: call('chooseBackup'),
  testBackup: call('testBackup'),
  restoreBackup: call('restoreBackup'),
  backupProgress: call('backupProgress'),
  cancelBackupWork: call('cancelBackupWork'),
};
