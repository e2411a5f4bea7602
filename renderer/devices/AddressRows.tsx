import { Pin, PinOff } from 'lucide-react';
import { accountUrl, type DeviceAddress, type DeviceChoice } from '#shared/devices';
import { useAction, useRead } from '../ipc/hooks';
import { AddressText, Identicon } from '../ui/Address';
import { Button, IconButton } from '../ui/Button';
import { Badge } from '../ui/Notice';
import { Balances } from './Balances';
import { RowOutcome } from './RowOutcome';

export interface RowsProps {
  device: DeviceChoice;
  addresses: DeviceAddress[];
  onSelected: () => void;
}

export function AddressRows({ addresses, ...rest }: RowsProps) {
  return (
    <ul className="card flush list device-accounts" aria-label="Accounts on the device">
      {addresses.map((listed) => (
        <AddressRow key={listed.address} listed={listed} {...rest} />
      ))}
    </ul>
  );
}

function AddressRow({
  device,
  listed: { path, address },
  onSelected,
}: Omit<RowsProps, 'addresses'> & { listed: DeviceAddress }) {
  const picked = { device, path, address };
  const account = { vendor: device.vendor, address };
  const { data: held } = useRead('listAccounts', undefined, { on: ['accounts'] });
  const isPinned = held?.accounts.some(({ url }) => url === accountUrl(account));
  const show = useAction('showDeviceAddress');
  const pin = useAction('pinDeviceAccount');
  const unpin = useAction('unpinAccount');
  const select = useAction('selectDeviceAccount');

  return (
    <li>
      <div className="list-row">
        <Identicon address={address} size={28} />
        <div className="stack close grow">
          <div className="row">
            <AddressText address={address} />
            {isPinned && <Badge>Pinned</Badge>}
          </div>
          <code className="soft">{path}</code>
        </div>
        <Balances address={address} />
        <div className="row">
          <Button look="quiet" busy={show.isPending} onClick={() => show.mutate(picked)}>
            Show on device
          </Button>
          <IconButton
            icon={isPinned ? PinOff : Pin}
            label={isPinned ? 'Unpin' : 'Pin'}
            busy={pin.isPending || unpin.isPending}
            onClick={() => (isPinned ? unpin.mutate(account) : pin.mutate(picked))}
          />
          <Button
            busy={select.isPending}
            onClick={() => select.mutate(picked, { onSuccess: onSelected })}
          >
            Use
          </Button>
        </div>
      </div>
      <RowOutcome show={show} others={[pin, unpin, select]} />
    </li>
  );
}
