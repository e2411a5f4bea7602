import type { Account, WalletStatus } from './account';
import type { PathScheme } from './derivation-path';
import type { Address } from './primitives';

export const VENDORS = ['ledger', 'trezor'] as const;
export type Vendor = (typeof VENDORS)[number];

export const VENDOR_NAMES: Record<Vendor, string> = { ledger: 'Ledger', trezor: 'Trezor' };

export const MAX_PAGE_SIZE = 100;

export const UDEV_RULES_FILE = '51-hongbao.rules';

/** A device that is plugged in now. */
export interface DeviceSummary {
  vendor: Vendor;
  /** Lasts until it is unplugged. A Ledger also gets a new one when an app opens or quits. */
  id: string;
  /** "Ledger Nano X" */
  model: string;
  status: WalletStatus;
  /** Whether it opens one of several wallets, by a passphrase that this computer asks for. */
  asksForPassphrase: boolean;
  /** What to know before a game, such as a setting that it will need. */
  advice: string[];
}

export interface DeviceOverview {
  devices: DeviceSummary[];
  /** The vendors whose devices cannot be used, and why. */
  off: { vendor: Vendor; reason: string }[];
}

/** Without an id it means the vendor's only device, and a request waits for one to arrive. */
export interface DeviceChoice {
  vendor: Vendor;
  id?: string | undefined;
}

/** A page of a path scheme, or one path as the user typed it. */
export type AddressQuery = { scheme: PathScheme; start: number; count: number } | { path: string };

export interface DeviceAddress {
  path: string;
  address: Address;
  pinned: boolean;
}

export interface PinnedAccount {
  vendor: Vendor;
  address: Address;
}

/** It names no device, so that it is the same whether the device is there or away. */
export function accountUrl({ vendor, address }: PinnedAccount): string {
  return `${vendor}://${address}`;
}

/** Nothing for an account that is not on a device. */
export function vendorOf({ address, url }: Account): Vendor | undefined {
  return VENDORS.find((vendor) => url === accountUrl({ vendor, address }));
}
