import { Ellipsis, Usb } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { AccountView } from '#shared/ipc/accounts';
import { shorten, visible } from '#shared/text';
import { useAction } from '../ipc/hooks';
import { nameOf, useSession } from '../shell/session';
import { AddressText, Identicon } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { Button, IconButton } from '../ui/Button';
import { useBalances } from './balances';
import { NotBackedUpBadge, StatusBadge, isOnDevice } from './StatusBadge';

/** A row that is only scrolled past asks the node nothing. */
const IN_VIEW_MS = 300;
/** Nor is its identicon drawn, which with its buttons is most of what a row costs. */
const SETTLED_MS = 80;

function useHasStayed(ms: number): boolean {
  const [hasStayed, setStayed] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setStayed(true), ms);
    return () => clearTimeout(timer);
  }, [ms]);
  return hasStayed;
}

interface AccountRowProps {
  account: AccountView;
  onManage: (account: AccountView) => void;
}

function SettledRow({ account, onManage }: AccountRowProps) {
  const { address, url, keyFile } = account;
  const { account: current, go } = useSession();
  const isCurrent = current.url === url && current.address === address;
  const select = useAction('selectAccount');
  const isInView = useHasStayed(IN_VIEW_MS);
  const { data: balances = [] } = useBalances(address, { enabled: isInView, isPolled: false });

  return (
    <div className="list-row account-row">
      <Identicon address={address} size={32} />
      <div className="stack close grow">
        <strong className="clipped">
          <bdi>{nameOf(account)}</bdi>
        </strong>
        {keyFile && keyFile.copies > 1 && (
          <span className="small soft clipped" title={keyFile.name}>
            {visible(keyFile.name)}
          </span>
        )}
        <AddressText address={address} />
      </div>
      <div className="stack close account-row-balances">
        {balances.slice(0, 2).map(({ token, currency, amount }) => (
          <Amount key={token ?? 'native'} amount={amount} currency={currency} places={2} />
        ))}
      </div>
      {isOnDevice(account) && (
        <IconButton icon={Usb} label="Go to Devices" onClick={() => go({ screen: 'devices' })} />
      )}
      <div className="stack account-row-badges">
        <StatusBadge status={account.status} />
        {keyFile?.isBackedUp === false && <NotBackedUpBadge />}
      </div>
      <Button disabled={isCurrent} onClick={() => select.mutate({ address, url })}>
        {isCurrent ? 'In use' : 'Use'}
      </Button>
      <IconButton
        icon={Ellipsis}
        label={`Manage ${nameOf(account)}`}
        onClick={() => onManage(account)}
      />
    </div>
  );
}

export function AccountRow(props: AccountRowProps) {
  if (useHasStayed(SETTLED_MS)) return <SettledRow {...props} />;
  return (
    <div className="list-row account-row passing">
      <div className="stack close grow">
        <strong className="clipped">
          <bdi>{nameOf(props.account)}</bdi>
        </strong>
        <code>{shorten(props.account.address)}</code>
      </div>
    </div>
  );
}
