import type { WalletStatus } from './account';
import type { PathScheme } from './derivation-path';
import type { Address } from './primitives';

export const VENDORS = ['ledger', 'trezor'] as const;
export type Vendor = (typeof VENDORS)[number];

export const VENDOR_NAMES: Record<Vendor, string> = { ledger: 'Ledger', trezor: 'Trezor' };

export const MAX_PAGE_SIZE = 100;

/** A device that is plugged in now. */
export interface DeviceSummary {
  vendor: Vendor;
  /** Lasts until it is unplugged. A Ledger also gets a new one when an app opens or quits. */
  id: string;
  /** "Ledger Nano X" */
  model: string;
  status: WalletStatus;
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
