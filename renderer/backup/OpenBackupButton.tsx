import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import { toFailure } from '#shared/errors';
import { formatMoment } from '#shared/text';
import { useTell } from '../accounts/Outcome';
import { useAction } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Fact, Facts } from '../ui/Facts';
import { contentsOf } from './wording';

interface OpenBackupButtonProps {
  icon: LucideIcon;
  title: string;
  form: ComponentType<{ onDone: () => void }>;
}

/** Has the user pick a backup, then shows what it holds above a form that acts on it. */
export function OpenBackupButton({ icon, title, form: BackupForm }: OpenBackupButtonProps) {
  const choose = useAction('chooseBackup');
  const tell = useTell();
  const open = () => {
    tell(null);
    choose.mutate(undefined, {
      onError: (error) => tell({ tone: 'danger', text: toFailure(error).message }),
    });
  };
  const backup = choose.data;
  return (
    <>
      <Button icon={icon} busy={choose.isPending} onClick={open}>
        {title}
      </Button>
      {backup && (
        <Dialog title={title} onClose={choose.reset}>
          <Facts>
            <Fact label="File">
              <code>{backup.path}</code>
            </Fact>
            <Fact label="Made">{formatMoment(backup.createdAt)}</Fact>
            <Fact label="Holds">{contentsOf(backup)}</Fact>
          </Facts>
          <BackupForm onDone={choose.reset} />
        </Dialog>
      )}
    </>
  );
}
