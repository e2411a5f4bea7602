import { PinOff } from 'lucide-react';
import { vendorOf, type Vendor } from '#shared/devices';
import type { AccountView } from '#shared/ipc/accounts';
import { StatusBadge } from '../accounts/StatusBadge';
import { useAction } from '../ipc/hooks';
import { nameOf, useSession } from '../shell/session';
import { AddressText, Identicon } from '../ui/Address';
import { Button, IconButton } from '../ui/Button';
import { RowOutcome } from './RowOutcome';

export function PinnedAccounts() {
  const rows = useSession().accounts.flatMap((account) => {
    const vendor = vendorOf(account);
    return vendor ? [<PinnedRow key={account.url} account={account} vendor={vendor} />] : [];
  });
  if (rows.length === 0) return null;
  return (
    <section className="stack tight" aria-labelledby="pinned-accounts">
      <div className="stack close">
        <h2 id="pinned-accounts">Pinned accounts</h2>
        <p className="soft">
          They stay listed while their device is away. Unpinning one leaves it on the device.
        </p>
      </div>
      <ul className="card flush list device-accounts">{rows}</ul>
    </section>
  );
}

function PinnedRow({ account, vendor }: { account: AccountView; vendor: Vendor }) {
  const { address, url, path, status } = account;
  const isCurrent = useSession().account.url === url;
  const show = useAction('showPinnedAccount');
  const unpin = useAction('unpinAccount');
  const select = useAction('selectAccount');
  return (
    <li>
      <div className="list-row">
        <Identicon address={address} size={32} />
        <div className="stack close grow">
          <div className="row">
            <strong className="clipped">
              <bdi>{nameOf(account)}</bdi>
            </strong>
            <StatusBadge status={status} />
          </div>
          <div className="row wrap">
            <AddressText address={address} />
            <code className="soft">{path}</code>
          </div>
          {status.instruction && <p className="small soft">{status.instruction}</p>}
        </div>
        <div className="row">
          <Button
            look="quiet"
            busy={show.isPending}
            onClick={() => show.mutate({ vendor, address })}
          >
            Show on device
          </Button>
          <IconButton
            icon={PinOff}
            label="Unpin"
            onClick={() => unpin.mutate({ vendor, address })}
          />
          <Button disabled={isCurrent} onClick={() => select.mutate({ address, url })}>
            {isCurrent ? 'In use' : 'Use'}
          </Button>
        </div>
      </div>
      <RowOutcome show={show} others={[unpin, select]} />
    </li>
  );
}
