import { useState } from 'react';
import type { AccountView } from '#shared/ipc/accounts';
import { useAction } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Form, TextField } from '../ui/Field';
import { ErrorNotice } from '../ui/Notice';

export function RenameDialog({ account, onClose }: { account: AccountView; onClose: () => void }) {
  const [label, setLabel] = useState(account.label ?? '');
  const rename = useAction('renameAccount');
  return (
    <Dialog title="Rename account" onClose={onClose}>
      <Form
        onSubmit={() => rename.mutate({ address: account.address, label }, { onSuccess: onClose })}
      >
        <TextField
          label="Name"
          hint="Only you see it."
          maxLength={60}
          value={label}
          onChange={setLabel}
        />
        <ErrorNotice error={rename.error} />
        <Button look="primary" type="submit" busy={rename.isPending}>
          Save
        </Button>
      </Form>
    </Dialog>
  );
}
