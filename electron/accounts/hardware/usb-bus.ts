import type { usb as Usb } from 'usb';
import { UDEV_RULES_FILE } from '#shared/devices';
import { toFailure } from '#shared/errors';
import type { Unsubscribe } from '../../support/emitter';

export type UsbBus = typeof Usb;

/** The system makes a device's files, and grants access to them, a moment after it attaches. */
const SETTLE_MS = [500, 2000];

export async function openUsbBus(): Promise<UsbBus> {
  const { usb } = await import('usb');
  if (usb.INIT_ERROR) throw new Error('libusb could not start');
  return usb;
}

/** Calls back when anything is plugged in or out, and again once the system has settled. */
export function watchUsbBus(bus: UsbBus, onChange: () => void): Unsubscribe {
  let timers: NodeJS.Timeout[] = [];
  const changed = () => {
    timers.forEach(clearTimeout);
    timers = SETTLE_MS.map((delay) => setTimeout(onChange, delay));
    onChange();
  };
  bus.on('attach', changed);
  bus.on('detach', changed);
  return () => {
    timers.forEach(clearTimeout);
    bus.off('attach', changed);
    bus.off('detach', changed);
  };
}

export function udevInstruction(vendorName: string): string {
  return `Linux does not let Hongbao open your ${vendorName}. Install ${UDEV_RULES_FILE} in /etc/udev/rules.d, as the app’s Devices screen shows, then plug it in again.`;
}

/** Why a backend is off: "USB support could not be loaded (cause)." */
export function loadFailure(what: string, cause: unknown): string {
  const [firstLine] = toFailure(cause).message.split('\n');
  return `${what} could not be loaded (${firstLine ?? 'unknown error'}).`;
}
