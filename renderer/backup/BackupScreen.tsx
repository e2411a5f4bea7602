import { Archive, ArchiveRestore, ShieldCheck } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { BackupState } from '#shared/ipc/backup';
import type { BackupSummary } from '#shared/keys/backup';
import { counted, formatMoment } from '#shared/text';
import { useNewPassword } from '../ui/NewPassword';
import { OutcomeNotice, useTell } from '../accounts/Outcome';
import { Submit } from '../ui/Submit';
import { useAction, useRead } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Form } from '../ui/Field';
import { Badge, ErrorNotice } from '../ui/Notice';
import { Screen } from '../ui/Screen';
import { OpenBackupButton } from './OpenBackupButton';
import { RestoreForm } from './RestoreForm';
import { TestForm } from './TestForm';
import { contentsOf } from './wording';

function CreateDialog({ onClose }: { onClose: () => void }) {
  const fresh = useNewPassword('Backup password');
  const create = useAction('createBackup');
  const tell = useTell();
  const saved = (backup: BackupSummary | null) => {
    if (!backup) return;
    const text = `Saved ${contentsOf(backup)} to ${backup.path}, and read it back. Keep a copy away from this computer.`;
    tell({ tone: 'good', text, warnings: backup.warnings });
    onClose();
  };
  const submit = () => {
    const password = fresh.confirmed();
    if (password !== undefined) create.mutate(password, { onSuccess: saved });
  };
  return (
    <Dialog title="Make a backup" onClose={onClose}>
      <Form onSubmit={submit}>
        <p className="soft">
          Each key stays under its own password, which you will still need. This one protects the
          guard’s key and the secrets of unfinished games. Names, settings and game history are not
          encrypted.
        </p>
        {fresh.fields}
        <Submit state={create}>Save backup</Submit>
      </Form>
    </Dialog>
  );
}

function StateBadge({ secrets, notBackedUp }: BackupState) {
  if (notBackedUp > 0)
    return <Badge tone="warning">{counted(notBackedUp, 'key')} not backed up</Badge>;
  return secrets > 0 && <Badge tone="good">Every key is backed up</Badge>;
}

function Task(props: { title: string; badge?: ReactNode; action: ReactNode; children: ReactNode }) {
  return (
    <section className="card row wide" aria-label={props.title}>
      <div className="stack tight grow">
        <div className="row wrap">
          <h2>{props.title}</h2>
          {props.badge}
        </div>
        <p className="soft">{props.children}</p>
      </div>
      {props.action}
    </section>
  );
}

export function BackupScreen() {
  const { data: state, error } = useRead('backupState', undefined, { on: ['keys'] });
  const [isCreating, setCreating] = useState(false);
  const last = state?.lastBackupAt;
  return (
    <Screen
      title="Backup"
      subtitle={last && `The latest backup of your keys is from ${formatMoment(last)}.`}
    >
      <OutcomeNotice />
      <ErrorNotice error={error} />
      <Task
        title="Back up"
        badge={state && <StateBadge {...state} />}
        action={
          <Button look="primary" icon={Archive} onClick={() => setCreating(true)}>
            Make a backup
          </Button>
        }
      >
        One zip with your keys, phrases, names, networks and games. The keys in it need only unzip
        and geth. Back up again after you add an account or change a password.
      </Task>
      <Task
        title="Test"
        action={<OpenBackupButton icon={ShieldCheck} title="Test my backup" form={TestForm} />}
      >
        Decrypts every key in a backup, so you know that both the file and your passwords work. It
        changes nothing.
      </Task>
      <Task
        title="Restore"
        action={
          <OpenBackupButton icon={ArchiveRestore} title="Restore a backup" form={RestoreForm} />
        }
      >
        Adds whatever a backup has that is missing here. It never overwrites.
      </Task>
      {isCreating && <CreateDialog onClose={() => setCreating(false)} />}
    </Screen>
  );
}
