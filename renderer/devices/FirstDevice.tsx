import './devices.css';
import { Usb } from 'lucide-react';
import { useState } from 'react';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { AttachedDevices } from './AttachedDevices';
import { useDevices } from './devices';
import { usePicker } from './picker';

/** The way in for someone who has only a device. Their first pinned account ends the first run. */
export function FirstDevice() {
  const [only, ...more] = useDevices().data?.devices ?? [];
  const [isListing, setListing] = useState(false);
  const picker = usePicker();
  const plugged = more.length === 0 ? only : undefined;
  return (
    <div className="stack" aria-live="polite">
      <Button
        icon={Usb}
        onClick={() =>
          plugged?.status.state === 'ready' ? picker.open(plugged) : setListing(true)
        }
      >
        {plugged ? `Use your ${plugged.model}` : 'Use a Ledger or a Trezor'}
      </Button>
      {isListing && (
        <Dialog title="Use a Ledger or a Trezor" onClose={() => setListing(false)} wide>
          <AttachedDevices
            onChoose={(device) => {
              setListing(false);
              picker.open(device);
            }}
          />
        </Dialog>
      )}
      {picker.dialog}
    </div>
  );
}
