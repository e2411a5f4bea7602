import { useEffect, useState } from 'react';
import type { AccountView } from '#shared/ipc/accounts';
import { useAction } from '../ipc/hooks';
import { nameOf, useSession } from '../shell/session';
import { AddressText, Identicon } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { Button } from '../ui/Button';
import { useBalances } from './balances';
import { StatusBadge } from './StatusBadge';

/** A row that is only scrolled past asks the node nothing. */
const IN_VIEW_MS = 300;

export function AccountRow({ account }: { account: AccountView }) {
  const { address, url } = account;
  const current = useSession().account;
  const isCurrent = current.url === url && current.address === address;
  const select = useAction('selectAccount');
  const [isInView, setInView] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setInView(true), IN_VIEW_MS);
    return () => clearTimeout(timer);
  }, []);
  const { data: balances = [] } = useBalances(address, { enabled: isInView });

  return (
    <div className="list-row account-row">
      <Identicon address={address} size={32} />
      <div className="stack close grow">
        <strong className="clipped">
          <bdi>{nameOf(account)}</bdi>
        </strong>
        <AddressText address={address} />
      </div>
      <div className="stack close account-row-balances">
        {balances.slice(0, 2).map(({ token, currency, amount }) => (
          <Amount key={token ?? 'native'} amount={amount} currency={currency} places={2} />
        ))}
      </div>
      <StatusBadge status={account.status} />
      <Button disabled={isCurrent} onClick={() => select.mutate({ address, url })}>
        {isCurrent ? 'In use' : 'Use'}
      </Button>
    </div>
  );
}
