import type { Account } from '../account';
import type {
  AddressQuery,
  DeviceAddress,
  DeviceChoice,
  DeviceOverview,
  PinnedAccount,
} from '../devices';
import type { Address } from '../primitives';

export interface DevicesView extends DeviceOverview {
  /** Whether this is a system on which udev rules grant access to devices. */
  hasUdev: boolean;
}

/** An account as the picker lists it. A device that now has another address there is refused. */
export interface PickedAccount {
  device: DeviceChoice;
  path: string;
  address: Address;
}

/** Whatever a device asks on the way, such as its PIN, is asked in the approval window. */
export interface DeviceCalls {
  listDevices(): DevicesView;
  /** Asks the devices for their state, which an idle one does not announce. */
  refreshDevices(): void;
  unlockDevice(device: DeviceChoice): void;
  /** Closes a Trezor's open wallet, and asks for the passphrase of the next. */
  changePassphrase(device: DeviceChoice): void;

  deviceAddresses(input: { device: DeviceChoice; query: AddressQuery }): DeviceAddress[];
  /** Pins the accounts that have been used on the current network. */
  discoverDeviceAccounts(device: DeviceChoice): DeviceAddress[];
  pinDeviceAccount(account: PickedAccount): Account;
  /** Pins it, and makes it the current account. */
  selectDeviceAccount(account: PickedAccount): Account;
  showDeviceAddress(account: PickedAccount): void;
  /** Withdraws the requests made by the calls above, and no signature. */
  cancelDeviceRequests(): void;

  showPinnedAccount(account: PinnedAccount): void;
  unpinAccount(account: PinnedAccount): void;
}
