import { Option, type Command } from '@commander-js/extra-typings';
import type { DeviceChoice } from '#shared/devices';

export const ledgerOption = () => new Option('--ledger', 'use a Ledger').conflicts('trezor');
export const trezorOption = () => new Option('--trezor', 'use a Trezor');
export const deviceOption = () =>
  new Option('--device <id>', 'which one, if several are connected (see `device list`)');
export const pathOption = () =>
  new Option('--path <path>', "the account's derivation path (default: m/44'/60'/0'/0/0)");

export interface DeviceFlags {
  ledger?: true;
  trezor?: true;
  device?: string;
}

/** The device that the flags name. Naming none is wrong usage, and `remedy` says what to give. */
export function chosenDevice(
  { ledger, trezor, device }: DeviceFlags,
  command: Pick<Command, 'error'>,
  remedy = '--ledger or --trezor',
): DeviceChoice {
  if (!ledger && !trezor) command.error(`error: give ${remedy}`);
  return { vendor: ledger ? 'ledger' : 'trezor', id: device };
}
