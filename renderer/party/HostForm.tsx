import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { PKT, formatAmount } from '#shared/amount';
import { notYetAdded, privacyNotice } from '#shared/known-networks';
import { DHT_NOTICE } from '#shared/party/invite-text';
import {
  DEFAULT_GREETING,
  DEFAULT_STAKE,
  MAX_GREETING_LENGTH,
  MAX_PARTY_STAKE,
} from '#shared/party/rules';
import { call, useRead } from '../ipc/hooks';
import { AmountField, amountIn, amountText } from '../ui/AmountField';
import { Field, Form, TextField } from '../ui/Field';
import { Notice } from '../ui/Notice';
import { Submit } from '../ui/Submit';
import type { EntryProps } from './EntryDialog';
import { useEntrant, type Entrant } from './useEntrant';

const PLAY_MONEY = '';

export function HostForm({ account, onEntered }: EntryProps) {
  const { data } = useRead('listNetworks', undefined, { on: ['networks'] });
  const saved = data?.networks.filter(({ playMoney }) => !playMoney) ?? [];
  const addable = notYetAdded(saved);
  /** A saved network's id, or a known one's slug. */
  const [choice, choose] = useState(PLAY_MONEY);
  const [stakeText, setStakeText] = useState(amountText(DEFAULT_STAKE, PKT));
  const [greeting, setGreeting] = useState(DEFAULT_GREETING);
  const entrant = useEntrant(account);
  const toAdd = addable.find(({ slug }) => slug === choice);
  const stake = amountIn(stakeText, PKT) ?? 0n;

  const chosenNetworkId = async () => {
    if (!toAdd) return choice === PLAY_MONEY ? undefined : choice;
    await call('addKnownNetwork', toAdd.chainId);
    const { id } = (await call('listNetworks', undefined)).current;
    choose(id);
    return id;
  };
  const host = useMutation({
    mutationFn: async (enter: () => Promise<Entrant>) =>
      call('hostParty', {
        ...(await enter()),
        networkId: await chosenNetworkId(),
        stake,
        greeting,
      }),
    onSuccess: onEntered,
    gcTime: 0,
  });
  const submit = () => {
    const enter = entrant.confirmed();
    if (enter) host.mutate(enter);
  };

  return (
    <Form onSubmit={submit}>
      {entrant.fields}
      <div className="columns">
        <Field
          label="Play with"
          hint={
            choice === PLAY_MONEY ? 'Free. Nobody needs any ETH.' : 'You will see the cost first.'
          }
        >
          {(control) => (
            <select {...control} value={choice} onChange={({ target }) => choose(target.value)}>
              <option value={PLAY_MONEY}>Play money</option>
              {saved.map(({ id, name }) => (
                <option key={id} value={id}>
                  {name}
                </option>
              ))}
              <optgroup label="Add a network">
                {addable.map(({ slug, name }) => (
                  <option key={slug} value={slug}>
                    {name}
                  </option>
                ))}
              </optgroup>
            </select>
          )}
        </Field>
        <AmountField
          label="Stake, in PKT"
          hint={
            stake > MAX_PARTY_STAKE
              ? `At most ${formatAmount(MAX_PARTY_STAKE, PKT)}.`
              : 'The most anyone loses in a game.'
          }
          currency={PKT}
          value={stakeText}
          onChange={setStakeText}
        />
      </div>
      <TextField
        label="Greeting on the packet"
        maxLength={MAX_GREETING_LENGTH}
        value={greeting}
        onChange={setGreeting}
      />
      <Notice>
        {DHT_NOTICE} {toAdd && privacyNotice(toAdd)}
      </Notice>
      <Submit state={host} disabled={stake === 0n || stake > MAX_PARTY_STAKE}>
        {host.isPending
          ? 'Setting the table…'
          : toAdd
            ? `Add ${toAdd.name} and start the party`
            : 'Start the party'}
      </Submit>
    </Form>
  );
}
