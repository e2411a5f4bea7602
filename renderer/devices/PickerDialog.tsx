import { CircleAlert, KeyRound, Lock, LockOpen, Unplug } from 'lucide-react';
import type { DeviceSummary } from '#shared/devices';
import { useAction } from '../ipc/hooks';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { ErrorNotice } from '../ui/Notice';
import { Empty } from '../ui/Placeholder';
import { AccountBrowser } from './AccountBrowser';
import { keyOf, unlocksFromHere, useFreshStates } from './devices';

interface PickerProps {
  model: string;
  /** Nothing while it is unplugged. */
  device: DeviceSummary | undefined;
  onSelected: () => void;
  onClose: () => void;
}

export function PickerDialog({ model, device, onSelected, onClose }: PickerProps) {
  useFreshStates();
  return (
    <Dialog title={`Accounts on your ${model}`} onClose={onClose} wide>
      {device ? (
        <Contents key={keyOf(device)} device={device} onSelected={onSelected} />
      ) : (
        <div role="status">
          <Empty icon={Unplug} title="It was disconnected">
            Connect your {model} again to carry on.
          </Empty>
        </div>
      )}
    </Dialog>
  );
}

function Contents({ device, onSelected }: { device: DeviceSummary; onSelected: () => void }) {
  const { vendor, id, status } = device;
  const unlock = useAction('unlockDevice');
  const change = useAction('changePassphrase');
  const isOpening = unlock.isPending || change.isPending;

  if (status.state === 'ready' && !isOpening) {
    return (
      <AccountBrowser device={{ vendor, id }} onSelected={onSelected}>
        {device.asksForPassphrase && (
          <Button icon={KeyRound} onClick={() => change.mutate({ vendor, id })}>
            Another passphrase
          </Button>
        )}
      </AccountBrowser>
    );
  }

  const isLocked = status.state !== 'needs-attention';
  const action = (isOpening || unlocksFromHere(device)) && (
    <Button
      look="primary"
      icon={LockOpen}
      busy={isOpening}
      onClick={() => {
        change.reset();
        unlock.mutate({ vendor, id });
      }}
    >
      Unlock
    </Button>
  );
  return (
    <>
      <div role="status">
        <Empty
          icon={isLocked ? Lock : CircleAlert}
          title={isLocked ? 'It is locked' : 'It needs you'}
          action={action}
        >
          {status.instruction}
        </Empty>
      </div>
      <ErrorNotice error={change.error ?? unlock.error} />
    </>
  );
}
