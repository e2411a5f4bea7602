import { useState, type ReactNode } from 'react';
import { Form, TextField } from './Field';
import { useNewPassword } from './NewPassword';
import { Submit, type ActionState } from './Submit';

interface PasswordFormProps {
  label?: string;
  about?: ReactNode;
  submit: string;
  state: ActionState;
  onSubmit: (password: string) => void;
  children?: ReactNode;
}

/** Asks for an existing password, which may be empty: old key files have such. */
export function PasswordForm(props: PasswordFormProps) {
  const { label = 'Password', about, submit, state, onSubmit, children } = props;
  const [password, setPassword] = useState('');
  return (
    <Form onSubmit={() => onSubmit(password)}>
      {about && <p className="soft">{about}</p>}
      <TextField label={label} type="password" value={password} onChange={setPassword} />
      {children}
      <Submit state={state}>{submit}</Submit>
    </Form>
  );
}

export function ChangePasswordForm({
  onSubmit,
  ...form
}: Pick<PasswordFormProps, 'about' | 'state'> & {
  onSubmit: (passwords: { password: string; newPassword: string }) => void;
}) {
  const fresh = useNewPassword('New password');
  const submit = (password: string) => {
    const newPassword = fresh.confirmed();
    if (newPassword !== undefined) onSubmit({ password, newPassword });
  };
  return (
    <PasswordForm {...form} label="Current password" submit="Change password" onSubmit={submit}>
      {fresh.fields}
    </PasswordForm>
  );
}
