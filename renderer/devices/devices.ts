import { useEffect } from 'react';
import type { DeviceSummary } from '#shared/devices';
import { call, useRead } from '../ipc/hooks';

export function useDevices() {
  return useRead('listDevices', undefined, { on: ['devices'] });
}

/** A device that has locked itself does not say so, and is asked when its state comes into view. */
export function useFreshStates(): void {
  useEffect(() => void call('refreshDevices', undefined), []);
}

export function keyOf({ vendor, id }: DeviceSummary): string {
  return `${vendor}/${id}`;
}

/** A Ledger is unlocked on its own screen. A Trezor waits until the computer asks it. */
export function unlocksFromHere({ vendor, status }: DeviceSummary): boolean {
  return vendor === 'trezor' && status.state === 'locked';
}
