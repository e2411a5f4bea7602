import { Dices, Lock, LockOpen, Pencil } from 'lucide-react';
import { useState } from 'react';
import { useAction } from '../ipc/hooks';
import { nameOf, useSession } from '../shell/session';
import { AddressText, Identicon } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { Button, IconButton } from '../ui/Button';
import { ErrorNotice, Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { useBalances } from './balances';
import { PlayMoneyButton } from './PlayMoneyButton';
import { RenameDialog } from './RenameDialog';
import { StatusBadge } from './StatusBadge';

/** The current account: who it is, what it holds, and what to do next. */
export function AccountCard() {
  const { account, network, go } = useSession();
  const { address, url, status } = account;
  const balances = useBalances(address);
  const lock = useAction('lockAccount');
  const unlock = useAction('unlockAccount');
  const [isRenaming, setRenaming] = useState(false);
  const needsPlayMoney = network.playMoney && balances.data?.every(({ amount }) => amount === 0n);

  return (
    <section className="card stack account-card" aria-label="Current account">
      <div className="row wide">
        <Identicon address={address} size={52} />
        <div className="stack close grow">
          <div className="row">
            <h2 className="clipped">
              <bdi>{nameOf(account)}</bdi>
            </h2>
            <IconButton icon={Pencil} label="Rename" onClick={() => setRenaming(true)} />
          </div>
          <AddressText address={address} full />
        </div>
        <StatusBadge status={status} />
      </div>
      {status.instruction && <Notice>{status.instruction}</Notice>}

      <Loaded
        query={balances}
        busy={`Connecting to ${network.name}…`}
        failed="The balances could not be read"
      >
        {(held) => (
          <dl className="balances">
            {held.map(({ token, currency, amount }) => (
              <div key={token ?? 'native'}>
                <dt className="soft">{currency.symbol} balance</dt>
                <dd>
                  <Amount amount={amount} currency={currency} />
                </dd>
              </div>
            ))}
          </dl>
        )}
      </Loaded>

      <div className="row wrap">
        <Button
          look={needsPlayMoney ? 'plain' : 'primary'}
          icon={Dices}
          onClick={() => go({ screen: 'lobby' })}
        >
          Find a table
        </Button>
        <PlayMoneyButton look={needsPlayMoney ? 'primary' : 'plain'} />
        <span className="grow" />
        {status.state === 'ready' && (
          <Button look="quiet" icon={Lock} onClick={() => lock.mutate({ address, url })}>
            Lock
          </Button>
        )}
        {status.state === 'locked' && (
          <Button
            look="quiet"
            icon={LockOpen}
            busy={unlock.isPending}
            onClick={() => unlock.mutate({ address, url })}
          >
            Unlock
          </Button>
        )}
      </div>
      <ErrorNotice error={lock.error ?? unlock.error} />
      {isRenaming && <RenameDialog account={account} onClose={() => setRenaming(false)} />}
    </section>
  );
}
