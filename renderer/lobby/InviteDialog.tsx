import { useState } from 'react';
import { knownNetworkOf } from '#shared/known-networks';
import { isPartyInvite } from '#shared/party/invite-text';
import { useAction } from '../ipc/hooks';
import { NetworkOffer } from '../networks/NetworkOffer';
import { useEnterParty } from '../party/party';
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
  const follow = () =>
    accept.mutate(link, { onSuccess: ({ missingChain }) => missingChain ?? onClose() });
  const enter = useEnterParty();
  const isParty = isPartyInvite(link);
  const goToParty = () => {
    onClose();
    enter({ as: 'guest', link });
  };
  const missingChain = accept.data?.missingChain;
  const missing = missingChain === undefined ? undefined : knownNetworkOf(missingChain);
  if (missing) {
    return (
      <Dialog title={`This host plays on ${missing.name}`} onClose={onClose}>
        <NetworkOffer
          known={missing}
          submitLabel={`Add ${missing.name} and see the tables`}
          onAdded={follow}
        />
      </Dialog>
    );
  }
  const hint =
    'The host will see your IP address. Hongbao checks its contracts on the network’s node before you can stake.';
  return (
    <Dialog title="Join by invite" onClose={onClose}>
      <Form onSubmit={isParty ? goToParty : follow}>
        <Field label="Invite link" hint={hint}>
          {(control) => (
            <textarea
              {...control}
              rows={4}
              placeholder="hongbao://…"
              value={link}
              onChange={(event) => setLink(event.target.value)}
            />
          )}
        </Field>
        <Submit state={accept} disabled={link.trim() === ''}>
          {isParty ? 'Continue' : 'See its tables'}
        </Submit>
      </Form>
    </Dialog>
  );
}
