import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { hasCode } from '#shared/errors';
import { DHT_NOTICE, isPartyInvite } from '#shared/party/invite-text';
import { call } from '../ipc/hooks';
import { Form, TextField } from '../ui/Field';
import { Notice } from '../ui/Notice';
import { Packet } from '../ui/Packet';
import { Submit } from '../ui/Submit';
import type { EntryProps } from './EntryDialog';
import { useEntrant, type Entrant } from './useEntrant';

const NOT_A_PARTY =
  'A party’s link starts with hongbao://party/. An invite to public tables goes under Play, once you have an account.';

export function JoinForm({
  initialLink,
  account,
  onEntered,
}: EntryProps & { initialLink: string }) {
  const [link, setLink] = useState(initialLink);
  const [asksForLink, setAsksForLink] = useState(initialLink === '');
  const entrant = useEntrant(account);
  const join = useMutation({
    mutationFn: async (enter: () => Promise<Entrant>) =>
      call('joinParty', { link, ...(await enter()) }),
    onSuccess: onEntered,
    onError: (error) => hasCode(error, 'invalid-input') && setAsksForLink(true),
    gcTime: 0,
  });
  const submit = () => {
    const enter = entrant.confirmed();
    if (enter) join.mutate(enter);
  };
  const isLink = isPartyInvite(link);

  return (
    <Form onSubmit={submit}>
      <div className="row wide party-banner">
        <Packet width={44} />
        <p>
          Five players, one red packet. You will see the stake before you play, and nothing is
          staked until you approve it.
        </p>
      </div>
      {asksForLink && (
        <TextField
          label="Invite link"
          placeholder="hongbao://party/…"
          problem={link && !isLink ? NOT_A_PARTY : undefined}
          value={link}
          onChange={setLink}
        />
      )}
      {entrant.fields}
      <Notice>{DHT_NOTICE}</Notice>
      <Submit state={join} disabled={!isLink}>
        Join the party
      </Submit>
    </Form>
  );
}
