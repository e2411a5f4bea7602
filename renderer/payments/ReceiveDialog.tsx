import { useSession } from '../shell/session';
import { Address } from '../ui/Address';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { QrCode } from '../ui/QrCode';

export function ReceiveDialog({ onClose }: { onClose: () => void }) {
  const { account, network } = useSession();
  return (
    <Dialog title="Receive" onClose={onClose}>
      {/* The bare address, which every wallet’s scanner reads. */}
      <QrCode text={account.address} label="QR code of your address" />
      <div className="receive-address">
        <Address address={account.address} full />
      </div>
      {account.status.state === 'watch-only' && (
        <Notice tone="warning">
          Hongbao has no key for this account, and cannot spend from it.
        </Notice>
      )}
      {network.playMoney ? (
        <Notice tone="warning">
          The practice network has only play money. The address is the same on every network.
        </Notice>
      ) : (
        <Notice>
          Ask the sender to use <bdi>{network.name}</bdi> (chain {network.chainId.toString()}). What
          is sent on another network shows only there.
        </Notice>
      )}
    </Dialog>
  );
}
