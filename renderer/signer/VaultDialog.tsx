import { useState } from 'react';
import { useNewPassword } from '../ui/NewPassword';
import { useAction } from '../ipc/hooks';
import { Dialog } from '../ui/Dialog';
import { Checkbox, Form, TextField } from '../ui/Field';
import { Submit } from '../ui/Submit';

export function VaultDialog({ isNew, onClose }: { isNew: boolean; onClose: () => void }) {
  const open = useAction('openVault');
  const fresh = useNewPassword('Vault password');
  const [typed, setTyped] = useState('');
  const [remember, setRemember] = useState(false);
  const title = isNew ? 'Create the vault' : 'Open the vault';
  const submit = () => {
    const password = isNew ? fresh.confirmed() : typed;
    if (password !== undefined) open.mutate({ password, remember }, { onSuccess: onClose });
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <Form onSubmit={submit}>
        <p className="soft">
          It holds which rules you attested, what they store, and the passwords that they need.
          {isNew && ' Its own password takes 10 characters or more.'}
        </p>
        {isNew ? (
          fresh.fields
        ) : (
          <TextField label="Vault password" type="password" value={typed} onChange={setTyped} />
        )}
        <Checkbox label="Remember on this computer" checked={remember} onChange={setRemember} />
        <Submit state={open}>{isNew ? 'Create' : 'Open'}</Submit>
      </Form>
    </Dialog>
  );
}
