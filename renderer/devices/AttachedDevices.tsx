import { Usb } from 'lucide-react';
import { UDEV_RULES_FILE, VENDOR_NAMES, type DeviceSummary } from '#shared/devices';
import { StatusBadge } from '../accounts/StatusBadge';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { Empty, Loaded } from '../ui/Placeholder';
import { keyOf, unlocksFromHere, useDevices, useFreshStates } from './devices';
import { UdevHelp } from './UdevHelp';

interface ChoiceProps {
  onChoose: (device: DeviceSummary) => void;
}

/** What is plugged in now, and whatever keeps a device from being found or used. */
export function AttachedDevices({ onChoose }: ChoiceProps) {
  const query = useDevices();
  useFreshStates();
  return (
    <Loaded query={query} busy="Looking for devices…" failed="Devices could not be listed">
      {({ devices, off, hasUdev }) => (
        <section className="stack" aria-label="Connected devices">
          <div className="card flush" aria-live="polite">
            {devices.length === 0 ? (
              <Empty icon={Usb} title="No device is connected">
                Plug in a Ledger or a Trezor, and it appears here. On a Ledger, also open the
                Ethereum app.
              </Empty>
            ) : (
              <ul className="list">
                {devices.map((device) => (
                  <DeviceRow key={keyOf(device)} device={device} onChoose={onChoose} />
                ))}
              </ul>
            )}
          </div>
          {off.map(({ vendor, reason }) => (
            <Notice key={vendor} tone="warning">
              <strong>{VENDOR_NAMES[vendor]} support is off.</strong> {reason}
            </Notice>
          ))}
          {hasUdev && (
            <UdevHelp
              needed={devices.some(({ status }) => status.instruction?.includes(UDEV_RULES_FILE))}
            />
          )}
        </section>
      )}
    </Loaded>
  );
}

function DeviceRow({ device, onChoose }: ChoiceProps & { device: DeviceSummary }) {
  const { model, status, advice } = device;
  const isReady = status.state === 'ready';
  return (
    <li className="stack device">
      <div className="row wide">
        <span className="device-mark">
          <Usb />
        </span>
        <div className="stack close grow">
          <div className="row wrap">
            <h2>{model}</h2>
            <StatusBadge status={status} />
          </div>
          <p className="soft">{status.instruction ?? 'Ready to use.'}</p>
        </div>
        <Button
          look="primary"
          disabled={!isReady && !unlocksFromHere(device)}
          onClick={() => onChoose(device)}
        >
          Choose an account
        </Button>
      </div>
      {isReady && advice.length > 0 && (
        <Notice>
          <div className="stack tight">
            <strong>Before you play</strong>
            {advice.map((each) => (
              <p key={each}>{each}</p>
            ))}
          </div>
        </Notice>
      )}
    </li>
  );
}
