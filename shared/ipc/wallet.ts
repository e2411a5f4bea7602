import type { AccountCalls } from './accounts';
import type { AppCalls } from './app';
import type { BackupCalls } from './backup';
import type { Bridge } from './contract';
import type { DeviceCalls } from './devices';
import type { GameCalls } from './games';
import type { HostingCalls } from './hosting';
import type { KeyCalls } from './keys';
import type { NetworkCalls } from './networks';
import type { PartyCalls } from './party';
import type { PaymentCalls } from './payments';
import type { SignerCalls } from './signer';

/** Everything that the main window can ask for. Approving is not among it. */
export type WalletCalls = AccountCalls &
  AppCalls &
  BackupCalls &
  DeviceCalls &
  GameCalls &
  HostingCalls &
  KeyCalls &
  NetworkCalls &
  PartyCalls &
  PaymentCalls &
  SignerCalls;

export type WalletBridge = Bridge<WalletCalls>;
