import { Dices, Lock, LockOpen, Settings2, Usb } from 'lucide-react';
import type { AccountView } from '#shared/ipc/accounts';
import { visible } from '#shared/text';
import { useAction } from '../ipc/hooks';
import { nameOf, useSession } from '../shell/session';
import { AddressText, Identicon } from '../ui/Address';
import { Amount } from '../ui/Amount';
import { Button } from '../ui/Button';
import { Countdown } from '../ui/Countdown';
import { ErrorNotice, Notice } from '../ui/Notice';
import { Loaded } from '../ui/Placeholder';
import { useAfterFirstPaint, useBalances } from './balances';
import { PlayMoneyButton } from './PlayMoneyButton';
import { StatusBadge, isOnDevice } from './StatusBadge';

/** The current account: who it is, what it holds, and what to do next. */
export function AccountCard({ onManage }: { onManage: (account: AccountView) => void }) {
  const { account, network, go } = useSession();
  const { address, url, status, keyFile } = account;
  const balances = useBalances(address, { enabled: useAfterFirstPaint() });
  const lock = useAction('lockAccount');
  const unlock = useAction('unlockAccount');
  const needsPlayMoney = network.playMoney && balances.data?.every(({ amount }) => amount === 0n);

  return (
    <section className="card stack account-card" aria-label="Current account">
      <div className="row wide">
        <Identicon address={address} size={52} />
        <div className="stack close grow">
          <h2 className="clipped">
            <bdi>{nameOf(account)}</bdi>
          </h2>
          <AddressText address={address} full />
        </div>
        <div className="stack account-row-badges">
          <StatusBadge status={status} />
          {keyFile?.locksAt !== undefined && (
            <span className="small soft">
              Locks in <Countdown key={keyFile.locksAt} endsAt={keyFile.locksAt} />
            </span>
          )}
        </div>
      </div>
      {status.instruction && <Notice>{status.instruction}</Notice>}
      {keyFile && keyFile.copies > 1 && (
        <Notice>
          {keyFile.copies} key files hold this account, and their passwords may differ. The one in
          use is <code>{visible(keyFile.name)}</code>. You can choose another below.
        </Notice>
      )}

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
        {isOnDevice(account) && (
          <Button look="quiet" icon={Usb} onClick={() => go({ screen: 'devices' })}>
            Go to Devices
          </Button>
        )}
        {keyFile && status.state === 'ready' && (
          <Button look="quiet" icon={Lock} onClick={() => lock.mutate({ address, url })}>
            Lock
          </Button>
        )}
        {keyFile && status.state === 'locked' && (
          <Button
            look="quiet"
            icon={LockOpen}
            busy={unlock.isPending}
            onClick={() => unlock.mutate({ address, url })}
          >
            Unlock
          </Button>
        )}
        <Button look="quiet" icon={Settings2} onClick={() => onManage(account)}>
          Manage
        </Button>
      </div>
      {keyFile?.isBackedUp === false && (
        <Notice tone="warning">
          <div className="row spread">
            Not backed up. If this computer is lost, so is this key file.
            <Button onClick={() => go({ screen: 'backup' })}>Back up</Button>
          </div>
        </Notice>
      )}
      <ErrorNotice error={lock.error ?? unlock.error} />
    </section>
  );
}
