import './devices.css';
import { useSession } from '../shell/session';
import { Screen } from '../ui/Screen';
import { AttachedDevices } from './AttachedDevices';
import { usePicker } from './picker';
import { PinnedAccounts } from './PinnedAccounts';

export function DevicesScreen() {
  const { go } = useSession();
  const picker = usePicker(() => go({ screen: 'accounts' }));
  return (
    <Screen title="Devices" subtitle="With a Ledger or a Trezor, your keys stay on the device.">
      <AttachedDevices onChoose={picker.open} />
      <PinnedAccounts />
      {picker.dialog}
    </Screen>
  );
}
