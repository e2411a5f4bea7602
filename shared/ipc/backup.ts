export type BackupCalls = object;
