import { useState } from 'react';
import { hasCode, toFailure } from '#shared/errors';
import { useTell } from '../accounts/Outcome';
import { PasswordForm } from '../ui/PasswordForm';
import { useAction } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Field';
import { BackupWork } from './BackupWork';
import { outcomeOfRestore } from './wording';

export function RestoreForm({ onDone }: { onDone: () => void }) {
  const [keepBoth, setKeepBoth] = useState(false);
  const restore = useAction('restoreBackup');
  const tell = useTell();
  const start = async (password?: string) => {
    try {
      tell(outcomeOfRestore(await restore.mutateAsync({ password, keepBoth })));
    } catch (error) {
      if (hasCode(error, 'wrong-password')) return;
      const text = `The restore did not finish, and can safely be run again. ${toFailure(error).message}`;
      tell({ tone: hasCode(error, 'cancelled') ? 'plain' : 'danger', text });
    }
    onDone();
  };

  // On the first run, the first restored key takes this form away while the rest is still to come.
  if (restore.isPending) return <BackupWork label="Restoring…" goesOnUnseen />;
  return (
    <>
      <PasswordForm
        about="What is missing here is added. Nothing is overwritten, and each key keeps the password that it had."
        label="Backup password"
        submit="Restore"
        state={restore}
        onSubmit={(password) => void start(password)}
      >
        <Checkbox
          label="Also add keys that are here under another password"
          checked={keepBoth}
          onChange={setKeepBoth}
        />
      </PasswordForm>
      <details>
        <summary>I forgot the backup password</summary>
        <div className="stack tight">
          <p className="soft">
            Without it you get everything but unfinished games, the guard’s gas, and node addresses
            that may hold a key.
          </p>
          <Button onClick={() => void start()}>Restore everything else</Button>
        </div>
      </details>
    </>
  );
}
