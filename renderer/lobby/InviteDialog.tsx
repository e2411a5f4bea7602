import { useState } from 'react';
import { useAction } from '../ipc/hooks';
import { Dialog } from '../ui/Dialog';
import { Field, Form } from '../ui/Field';
import { Submit } from '../ui/Submit';

export function InviteDialog({
  initialLink,
  onClose,
}: {
  initialLink: string;
  onClose: () => void;
}) {
  const [link, setLink] = useState(initialLink);
  const accept = useAction('acceptInvite');
  const hint =
    'The host will see your IP address. Hongbao checks its contracts on your own node before you can stake.';
  return (
    <Dialog title="Join by invite" onClose={onClose}>
      <Form onSubmit={() => accept.mutate(link, { onSuccess: onClose })}>
        <Field label="Invite link" hint={hint}>
          {(control) => (
            <textarea
              {...control}
              rows={4}
              placeholder="hongbao://join?…"
              value={link}
              onChange={(event) => setLink(event.target.value)}
            />
          )}
        </Field>
        <Submit state={accept} disabled={link.trim() === ''}>
          See its tables
        </Submit>
      </Form>
    </Dialog>
  );
}
