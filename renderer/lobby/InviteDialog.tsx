import { useState } from 'react';
import { knownNetworkOf, type KnownNetwork } from '#shared/known-networks';
import { useAction } from '../ipc/hooks';
import { FoundNodeForm, KnownNetworkForm, NodeUrlForm, type FoundNode } from '../networks/AddForms';
import { Button } from '../ui/Button';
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
  const missingChain = accept.data?.missingChain;
  const missing = missingChain === undefined ? undefined : knownNetworkOf(missingChain);
  if (missing) {
    return (
      <Dialog title={`This host plays on ${missing.name}`} onClose={onClose}>
        <NetworkOffer known={missing} onAdded={follow} />
      </Dialog>
    );
  }
  const hint =
    'The host will see your IP address. Hongbao checks its contracts on the network’s node before you can stake.';
  return (
    <Dialog title="Join by invite" onClose={onClose}>
      <Form onSubmit={follow}>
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

function NetworkOffer({ known, onAdded }: { known: KnownNetwork; onAdded: () => void }) {
  const [wantsOwnNode, setWantsOwnNode] = useState(false);
  const [found, setFound] = useState<FoundNode>();
  if (found) return <FoundNodeForm node={found} onAdded={onAdded} />;
  if (wantsOwnNode) return <NodeUrlForm onFound={setFound} />;
  const { name, coin, isForTesting } = known;
  return (
    <>
      <p>
        You have not added {name} yet.{' '}
        {isForTesting ? 'It is a test network.' : `Its fees are paid in real ${coin.symbol}.`}
      </p>
      <KnownNetworkForm
        known={known}
        submitLabel={`Add ${name} and see the tables`}
        onAdded={onAdded}
      />
      <Button onClick={() => setWantsOwnNode(true)}>Use my own node instead</Button>
    </>
  );
}
