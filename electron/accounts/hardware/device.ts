import type { Signature, Transaction } from 'ethers';
import type { WalletStatus } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import type { Address } from '#shared/primitives';
import type { TypedData } from '#shared/typed-data';
import type { Emitter } from '../../support/emitter';
import type { Dialogue } from '../wallet';

/** Something in a request's way that the user can put right. Its message says how. */
export class Obstacle extends HongbaoError {
  constructor(instruction: string, options?: ErrorOptions) {
    super('device-unavailable', instruction, options);
  }
}

/** Its message belongs beside the next request for the PIN. */
export class WrongPin extends Obstacle {}

/** Its message belongs beside the next request for the passphrase. */
export class OtherSeed extends Obstacle {}

/** What a request can do while it has a device to itself. */
export interface DeviceSession {
  address(path: string): Promise<Address>;
  /** Resolves when the user has confirmed the address on the device's screen. */
  showAddress(path: string, address: Address): Promise<void>;
  signTransaction(path: string, unsigned: Transaction): Promise<Signature>;
  signMessage(path: string, message: Uint8Array): Promise<Signature>;
  signTypedData(path: string, data: TypedData): Promise<Signature>;
}

export type DeviceTask<T> = (session: DeviceSession) => Promise<T>;

/** One device, from being plugged in until it is unplugged. */
export interface Device {
  readonly id: string;
  readonly model: string;
  /** Whether this computer asks which of its wallets to open. */
  readonly asksForPassphrase: boolean;
  status(): WalletStatus;
  adviceBeforePlaying(): string[];
  /** Makes one attempt at a task, when it is this request's turn. */
  run<T>(dialogue: Dialogue, task: DeviceTask<T>): Promise<T>;
  /** Reads the device's state again, unless it is in use. */
  refresh(): Promise<void>;
  /** Makes the next request ask for the passphrase again. */
  forgetPassphrase(): void;
}

/** One vendor's devices. */
export interface DeviceSource {
  /** A device came, went or may have a new status. */
  readonly changed: Emitter;
  readonly offReason: string | undefined;
  /** What holds for any of this vendor's devices, when the one in question cannot be asked. */
  readonly generalAdvice: string[];
  /** Resolves when the devices that are there now are listed. Never rejects. */
  start(): Promise<void>;
  devices(): Device[];
  stop(): Promise<void>;
}
