import { FolderOpen, Lock } from 'lucide-react';
import { formatDuration } from '#shared/text';
import { DeletedKeys } from '../accounts/folder/DeletedKeys';
import { useKeyFolder } from '../accounts/folder/FolderNotices';
import { OtherFolders } from '../accounts/folder/OtherFolders';
import { KeysInUse } from '../accounts/KeysInUse';
import { useAction, useRead } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Choices } from '../ui/Field';
import { ErrorNotice } from '../ui/Notice';

const IDLE_CHOICES = [1, 5, 15, 60, 0].map((value) => ({
  value,
  title: value === 0 ? 'Never' : formatDuration(value * 60),
}));

function Locking() {
  const minutes = useRead('idleLockMinutes', undefined, { on: ['keys'] });
  const set = useAction('setIdleLockMinutes');
  const lockAll = useAction('lockAllKeys');
  return (
    <div className="stack tight">
      <Choices
        label="Lock when the computer is idle for"
        options={IDLE_CHOICES}
        value={(set.isError ? undefined : set.variables) ?? minutes.data ?? NaN}
        onChange={set.mutate}
      />
      <div className="row spread">
        <p className="small soft">
          Keys also lock on sleep and with the screen. The key that hosts tables stays unlocked.
        </p>
        <Button icon={Lock} onClick={() => lockAll.mutate(undefined)}>
          {lockAll.isSuccess ? 'All locked' : 'Lock all now'}
        </Button>
      </div>
      <ErrorNotice error={set.error ?? lockAll.error ?? minutes.error} />
    </div>
  );
}

function Folder() {
  const { data: folder, error } = useKeyFolder();
  const choose = useAction('chooseKeyFolder');
  return (
    <div className="stack tight">
      <div className="row spread">
        <div className="stack close">
          <h3>Key folder</h3>
          <code>{folder?.path}</code>
          <p className="small soft">
            {folder?.canChange === false
              ? 'This copy is for play money, so it opens no other folder.'
              : 'geth can use the same folder. Choosing another moves no file.'}
          </p>
        </div>
        {folder?.canChange && (
          <Button
            icon={FolderOpen}
            busy={choose.isPending}
            onClick={() => choose.mutate(undefined)}
          >
            Choose another
          </Button>
        )}
      </div>
      {folder?.canChange && <KeysInUse />}
      <OtherFolders />
      <ErrorNotice error={choose.error ?? error} />
    </div>
  );
}

export function KeySettings() {
  return (
    <section className="card stack" aria-labelledby="key-settings">
      <h2 id="key-settings">Keys</h2>
      <Locking />
      <Folder />
      <DeletedKeys />
    </section>
  );
}
