import { useMutation } from '@tanstack/react-query';
import { LogOut } from 'lucide-react';
import { useState } from 'react';
import type { PartyView } from '#shared/party/view';
import { call } from '../ipc/hooks';
import { useSession } from '../shell/session';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Form } from '../ui/Field';
import { Notice } from '../ui/Notice';
import { Submit } from '../ui/Submit';
import { peopleAt } from './party';

export function useLeave() {
  const { go } = useSession();
  return useMutation({
    mutationFn: () => call('leaveParty', undefined),
    onSuccess: () => go({ screen: 'lobby' }),
  });
}

export function LeaveButton({ party }: { party: PartyView }) {
  const [isAsking, setAsking] = useState(false);
  const leave = useLeave();
  const { isHosting, table } = party;
  const words = isHosting ? 'End the party' : 'Leave the party';
  const hasStaked = peopleAt(party).some((person) => person.isYou && person.hasStaked);
  return (
    <>
      <Button look="quiet" icon={LogOut} onClick={() => setAsking(true)}>
        {isHosting ? 'End' : 'Leave'}
      </Button>
      {isAsking && (
        <Dialog title={`${words}?`} onClose={() => setAsking(false)}>
          <Form onSubmit={() => leave.mutate()}>
            <p>
              {!isHosting
                ? 'Your seat goes to whoever is next. The same link brings you back.'
                : table?.network.playMoney === false
                  ? 'It ends for everyone, and the link stops working. You can take back what is left of its funds in Settings.'
                  : 'It ends for everyone, and the link stops working.'}
            </p>
            {hasStaked && !isHosting && (
              <Notice tone="warning">
                Your stake stays in this game. Keep Hongbao running until it says that it is safe to
                leave.
              </Notice>
            )}
            <Submit state={leave}>{words}</Submit>
          </Form>
        </Dialog>
      )}
    </>
  );
}
