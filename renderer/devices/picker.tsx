import { useState } from 'react';
import { createPortal } from 'react-dom';
import type { DeviceSummary } from '#shared/devices';
import { call } from '../ipc/hooks';
import { keyOf, useDevices } from './devices';
import { PickerDialog } from './PickerDialog';

/** The account picker, for whoever lists devices: `open` it, and render its `dialog`. */
export function usePicker(onSelected?: () => void) {
  const devices = useDevices().data?.devices ?? [];
  const [choice, setChoice] = useState<{ chosen: DeviceSummary; others: string[] }>();

  const open = (chosen: DeviceSummary) =>
    setChoice({ chosen, others: devices.map(keyOf).filter((key) => key !== keyOf(chosen)) });
  const close = () => {
    setChoice(undefined);
    void call('cancelDeviceRequests', undefined);
  };
  if (!choice) return { open, dialog: null };

  // A device comes back under a new id after an unplug, and a Ledger also when it opens an app.
  const device = devices.find(
    (each) => each.vendor === choice.chosen.vendor && !choice.others.includes(keyOf(each)),
  );
  const dialog = (
    <PickerDialog
      model={(device ?? choice.chosen).model}
      device={device}
      onClose={close}
      onSelected={() => {
        close();
        onSelected?.();
      }}
    />
  );
  // Outside its opener, whose styles are not meant for it.
  return { open, dialog: createPortal(dialog, document.body) };
}
