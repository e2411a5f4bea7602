import type { BackupCalls } from '#shared/ipc/backup';
import type { Calling } from '#shared/ipc/contract';

export const backupCalls: Calling<BackupCalls> = {};
