import { useState } from 'react';
import { useAction } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Form, TextField } from '../ui/Field';
import { ErrorNotice } from '../ui/Notice';
import { useNewPassword } from './NewPassword';

export function CreateAccountForm({ onCreated }: { onCreated?: () => void }) {
  const [label, setLabel] = useState('');
  const newPassword = useNewPassword();
  const create = useAction('createAccount');
  const submit = () => {
    const password = newPassword.confirmed();
    if (password !== undefined) create.mutate({ label, password }, { onSuccess: onCreated });
  };
  return (
    <Form onSubmit={submit}>
      <TextField
        label="Name"
        placeholder="Optional"
        maxLength={60}
        value={label}
        onChange={setLabel}
      />
      {newPassword.fields}
      <ErrorNotice error={create.error} />
      <Button look="primary" type="submit" busy={create.isPending}>
        {create.isPending ? 'Encrypting your key…' : 'Create account'}
      </Button>
    </Form>
  );
}
