import { useState } from 'react';
import { formatAmount } from '#shared/amount';
import type { GuardView } from '#shared/game/view';
import { GUARD_TEXT, emptyingWarning } from '#shared/game/wording';
import { useAction, useRead } from '../ipc/hooks';
import { nameOf, useSession } from '../shell/session';
import { Address } from '../ui/Address';
import { AmountField, amountIn } from '../ui/AmountField';
import { Button } from '../ui/Button';
import { Form } from '../ui/Field';
import { Badge, ErrorNotice, Notice } from '../ui/Notice';

export function GuardSettings() {
  const { network } = useSession();
  const { data: guard, error } = useRead('guard', undefined, {
    on: ['balances'],
    scope: network.id,
  });
  return (
    <section className="card stack" aria-labelledby="guard">
      <div className="stack tight">
        <div className="row">
          <h2 id="guard">Stake guard</h2>
          {guard &&
            (guard.balance > 0n ? (
              <Badge tone="good">{formatAmount(guard.balance, guard.coin, 6)}</Badge>
            ) : (
              <Badge>Empty</Badge>
            ))}
        </div>
        <p className="soft">{GUARD_TEXT}</p>
        {guard?.address && (
          <Address address={guard.address} name={`The guard on ${network.name}`} />
        )}
      </div>
      <ErrorNotice error={error} />
      {guard && <GuardForm key={network.id} guard={guard} />}
    </section>
  );
}

function GuardForm({ guard: { coin, balance, games } }: { guard: GuardView }) {
  const { account } = useSession();
  const { address, url } = account;
  const [fund, empty] = [useAction('fundGuard'), useAction('emptyGuard')];
  const [text, setText] = useState('');
  const [isWarned, setWarned] = useState(false);
  const amount = amountIn(text, coin);
  const give = () => {
    empty.reset();
    if (amount)
      fund.mutate({ account: { address, url }, amount }, { onSuccess: () => setText('') });
  };
  const takeBack = () => {
    fund.reset();
    const needsWarning = games > 0 && !isWarned;
    setWarned(needsWarning);
    if (!needsWarning) empty.mutate(address);
  };

  return (
    <Form onSubmit={give}>
      <AmountField
        label={`Gas to give it, in ${coin.symbol}`}
        currency={coin}
        value={text}
        onChange={setText}
      />
      {isWarned && <Notice tone="warning">{emptyingWarning(games)}</Notice>}
      {empty.data !== undefined && (
        <Notice>
          {empty.data > 0n
            ? `${formatAmount(empty.data, coin, 6)} went back to ${nameOf(account)}.`
            : 'What is left would not pay for its own return.'}
        </Notice>
      )}
      <ErrorNotice error={fund.error ?? empty.error} />
      <div className="row wrap">
        <Button type="submit" disabled={!amount} busy={fund.isPending}>
          Fund the guard
        </Button>
        {balance > 0n && (
          <Button look="quiet" busy={empty.isPending} onClick={takeBack}>
            {isWarned ? 'Empty it anyway' : 'Empty it into this account'}
          </Button>
        )}
      </div>
    </Form>
  );
}
