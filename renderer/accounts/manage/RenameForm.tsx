import { useState } from 'react';
import type { AccountView } from '#shared/ipc/accounts';
import { useAction } from '../../ipc/hooks';
import { Form, TextField } from '../../ui/Field';
import { Submit } from '../../ui/Submit';

export function RenameForm({ account, onDone }: { account: AccountView; onDone: () => void }) {
  const [label, setLabel] = useState(account.label ?? '');
  const rename = useAction('renameAccount');
  return (
    <Form
      onSubmit={() => rename.mutate({ address: account.address, label }, { onSuccess: onDone })}
    >
      <TextField
        label="Name"
        hint="Only you see it."
        maxLength={60}
        value={label}
        onChange={setLabel}
      />
      <Submit state={rename}>Save</Submit>
    </Form>
  );
}
