import type { Signature, Transaction } from 'ethers';
import type { Account, WalletStatus } from '#shared/account';
import type { Address } from '#shared/primitives';
import type { TypedData } from '#shared/typed-data';
import type { Emitter } from '../support/emitter';

/** How a wallet talks to its user in the middle of a request. Each question rejects on cancel. */
export interface Dialogue {
  /** Aborts when the user cancels or the request is withdrawn. */
  readonly signal: AbortSignal;
  /** Says what the user must do now, such as "Confirm on your Ledger". */
  instruct(instruction: string): void;
  /** `problem` says what was wrong with the last answer. */
  askPassword(problem?: string): Promise<{ password: string; keepUnlocked: boolean }>;
  /** Positions, 1 to 9 as on a number pad, in the scrambled grid that the device shows. */
  askPin(problem?: string): Promise<string>;
  askPassphrase(
    canEnterOnDevice: boolean,
    problem?: string,
  ): Promise<{ passphrase: string; onDevice: boolean }>;
}

/** Whether an address has ever been used on the current network. */
export type UsageCheck = (address: Address) => Promise<boolean>;

/**
 * Something that holds keys: a key file, a recovery phrase, a device. Only `signing/` calls the
 * three signing methods. What a kind of wallet cannot do, it refuses as `unsupported`.
 */
export interface Wallet {
  readonly url: string;
  /** What to call it: "Key file", "Ledger Nano X". */
  readonly name: string;

  status(): WalletStatus;
  /** Unlocks or connects, asking for whatever that takes. */
  open(dialogue: Dialogue): Promise<void>;
  /** Wipes keys, or lets go of the device. */
  close(): Promise<void>;

  accounts(): Account[];
  /** The account at a path. A pinned one is listed by `accounts` from then on. */
  derive(path: string, options: { pin: boolean }, dialogue: Dialogue): Promise<Account>;
  /** Finds the used accounts on the common path schemes, and pins them. */
  selfDerive(isUsed: UsageCheck, dialogue: Dialogue): Promise<Account[]>;

  /** What the user should know before a game, such as a device setting that it will need. */
  adviceBeforePlaying?(): string[];

  signTransaction(account: Account, unsigned: Transaction, dialogue: Dialogue): Promise<Signature>;
  /** Signs an EIP-191 personal message. */
  signMessage(account: Account, message: Uint8Array, dialogue: Dialogue): Promise<Signature>;
  signTypedData(account: Account, data: TypedData, dialogue: Dialogue): Promise<Signature>;
  /** Signs the Keccak-256 of these bytes. No device does, since it could not say what they mean. */
  signPreimage?(account: Account, preimage: Uint8Array, dialogue: Dialogue): Promise<Signature>;
}

export interface WalletEvent {
  /** `changed` covers the rest: locking, a new status, a pinned account. */
  kind: 'arrived' | 'opened' | 'changed' | 'dropped';
  wallet: Wallet;
}

/** A source of wallets of one kind. */
export interface Backend {
  readonly name: string;
  readonly events: Emitter<WalletEvent>;
  /** Why this backend is off, if it is. The rest of the app works without it. */
  readonly offReason?: string | undefined;

  /** Finds the wallets that are there now, and keeps watching for others. */
  start(): Promise<void>;
  wallets(): Wallet[];
  /** Stops watching, and closes every wallet. */
  stop(): Promise<void>;
}
