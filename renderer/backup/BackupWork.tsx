import { PROGRESS_MS, Working } from '../accounts/Working';
import { useRead } from '../ipc/hooks';

export function BackupWork({ label, goesOnUnseen }: { label: string; goesOnUnseen: boolean }) {
  const { data } = useRead('backupProgress', undefined, { on: [], everyMs: PROGRESS_MS });
  const done = data ? data.done / data.total : undefined;
  return (
    <Working label={label} done={done} cancel="cancelBackupWork" goesOnUnseen={goesOnUnseen} />
  );
}
