import './devices.css';
import { Usb } from 'lucide-react';
import type { WalletStatus } from '#shared/account';
import { keyOf, useDevices } from './devices';
import { usePicker } from './picker';

const STATES: Partial<Record<WalletStatus['state'], string>> = {
  locked: 'Plugged in, locked',
  'needs-attention': 'Needs you',
};

/** For the sidebar: the devices that are plugged in, each leading to its accounts. */
export function DeviceArrivals() {
  const devices = useDevices().data?.devices ?? [];
  const picker = usePicker();
  return (
    <>
      <ul className="device-arrivals" aria-label="Plugged-in devices" aria-live="polite">
        {devices.map((device) => (
          <li key={keyOf(device)}>
            <button aria-haspopup="dialog" onClick={() => picker.open(device)}>
              <Usb />
              <span className="stack close">
                <span className="clipped">{device.model}</span>
                <span className="small">{STATES[device.status.state] ?? 'Plugged in'}</span>
              </span>
            </button>
          </li>
        ))}
      </ul>
      {picker.dialog}
    </>
  );
}
