import { useState, type ReactNode } from 'react';
import { useAction } from '../../ipc/hooks';
import { Form, TextField } from '../../ui/Field';
import { useNewPassword } from '../../ui/NewPassword';
import { Submit, type ActionState } from '../../ui/Submit';
import { useTell } from '../Outcome';

export interface NewKey {
  label: string;
  password: string;
}

export function NameField(props: { value: string; onChange: (label: string) => void }) {
  return <TextField label="Name" placeholder="Optional" maxLength={60} {...props} />;
}

interface NewKeyFormProps {
  submit: string;
  state: ActionState;
  onSubmit: (key: NewKey) => void;
  children?: ReactNode;
}

/** What every new key needs: a name and a password. */
export function NewKeyForm({ submit, state, onSubmit, children }: NewKeyFormProps) {
  const [label, setLabel] = useState('');
  const newPassword = useNewPassword();
  const confirm = () => {
    const password = newPassword.confirmed();
    if (password !== undefined) onSubmit({ label, password });
  };
  return (
    <Form onSubmit={confirm}>
      <NameField value={label} onChange={setLabel} />
      {newPassword.fields}
      {children}
      <Submit state={state}>{submit}</Submit>
    </Form>
  );
}

export function CreateAccountForm({ onCreated }: { onCreated?: () => void }) {
  const create = useAction('createAccount');
  return (
    <NewKeyForm
      submit={create.isPending ? 'Encrypting your key…' : 'Create account'}
      state={create}
      onSubmit={(key) => create.mutate(key, { onSuccess: onCreated })}
    />
  );
}

export function CreateIcapForm({ onCreated }: { onCreated: () => void }) {
  const create = useAction('createIcapAccount');
  const tell = useTell();
  const onSuccess = ({ icap }: { icap: string }) => {
    tell({ tone: 'good', text: `Created. Its ICAP is ${icap}.` });
    onCreated();
  };
  return (
    <NewKeyForm
      submit="Create account"
      state={create}
      onSubmit={(key) => create.mutate(key, { onSuccess })}
    />
  );
}
