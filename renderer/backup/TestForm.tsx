import { useState } from 'react';
import type { BackupCheck } from '#shared/keys/backup';
import { FORMAT_NAMES } from '#shared/keys/import';
import { counted } from '#shared/text';
import { Warnings } from '../accounts/Outcome';
import { PasswordForm } from '../ui/PasswordForm';
import { useAction } from '../ipc/hooks';
import { Address } from '../ui/Address';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { BackupWork } from './BackupWork';

const LISTED = 5;

export function TestForm({ onDone }: { onDone: () => void }) {
  const [last, setLast] = useState<{ passwords: string[]; check: BackupCheck }>();
  const test = useAction('testBackup');
  const tryPassword = (password: string) => {
    const passwords = [...(last?.passwords ?? []), password];
    test.mutate(passwords, { onSuccess: (check) => setLast({ passwords, check }) });
  };

  if (test.isPending) return <BackupWork label="Decrypting…" goesOnUnseen={false} />;
  if (!last) {
    return (
      <PasswordForm
        about="It is tried on every key too. You will be asked about any that has another."
        label="Backup password"
        submit="Test"
        state={test}
        onSubmit={tryPassword}
      />
    );
  }

  const { checked, warnings } = last.check;
  const untested = checked.filter(({ outcome }) => outcome === 'not-decrypted');
  if (untested.length === 0) {
    return (
      <>
        <Notice tone="good">
          This backup works: {counted(checked.length, 'key')} decrypted, and each matched its
          address.
        </Notice>
        <Warnings warnings={warnings} />
        <Button look="primary" autoFocus onClick={onDone}>
          Done
        </Button>
      </>
    );
  }
  return (
    <>
      <Notice tone="warning">
        {checked.length - untested.length} of {counted(checked.length, 'key')} decrypted. The rest
        are intact, but untested until you give their passwords.
      </Notice>
      <ul className="stack close" aria-label="Not decrypted">
        {untested.slice(0, LISTED).map(({ kind, address }, index) => (
          <li key={index}>
            <Address address={address} name={FORMAT_NAMES[kind === 'key' ? 'v3' : 'phrase']} />
          </li>
        ))}
        {untested.length > LISTED && <li className="soft">and {untested.length - LISTED} more</li>}
      </ul>
      <Warnings warnings={warnings} />
      <PasswordForm label="Another password" submit="Try it" state={test} onSubmit={tryPassword} />
    </>
  );
}
