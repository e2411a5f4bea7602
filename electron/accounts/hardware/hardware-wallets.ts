import type { Signature, Transaction } from 'ethers';
import type { Account, WalletStatus } from '#shared/account';
import { accountUrl } from '#shared/devices';
import { HongbaoError } from '#shared/errors';
import type { TypedData } from '#shared/typed-data';
import type { HardwarePin } from '../hardware-pins';
import type { Dialogue, UsageCheck, Wallet } from '../wallet';
import type { AttachedDevice } from './attached-device';
import type { DeviceSession } from './device';
import type { HardwareBackend } from './hardware-backend';

export function accountOf({ vendor, address, path }: HardwarePin): Account {
  return { address, path, url: accountUrl({ vendor, address }) };
}

/** Signs on whichever device holds the account, which need not be the one it was listed under. */
abstract class HardwareWallet {
  constructor(protected readonly backend: HardwareBackend) {}

  signTransaction(account: Account, unsigned: Transaction, dialogue: Dialogue): Promise<Signature> {
    return this.#sign(account, dialogue, (device, path) => device.signTransaction(path, unsigned));
  }

  signMessage(account: Account, message: Uint8Array, dialogue: Dialogue): Promise<Signature> {
    return this.#sign(account, dialogue, (device, path) => device.signMessage(path, message));
  }

  signTypedData(account: Account, data: TypedData, dialogue: Dialogue): Promise<Signature> {
    return this.#sign(account, dialogue, (device, path) => device.signTypedData(path, data));
  }

  async #sign(
    { address }: Account,
    dialogue: Dialogue,
    sign: (session: DeviceSession, path: string) => Promise<Signature>,
  ): Promise<Signature> {
    const pin = this.backend.pinOf(address);
    return this.backend.pool.withHolder(pin, dialogue, ({ session }) => sign(session, pin.path));
  }
}

/** A device that is plugged in, with the pinned accounts that have been seen on it. */
export class DeviceWallet extends HardwareWallet implements Wallet {
  readonly url: string;

  constructor(
    backend: HardwareBackend,
    private readonly attached: AttachedDevice,
  ) {
    super(backend);
    this.url = `${backend.vendor}://${attached.device.id}`;
  }

  get name(): string {
    return this.attached.device.model;
  }

  status(): WalletStatus {
    return this.attached.device.status();
  }

  async open(dialogue: Dialogue): Promise<void> {
    await this.backend.picker.open(this.attached.device.id, dialogue);
  }

  close(): Promise<void> {
    this.attached.forgetPassphrase();
    return Promise.resolve();
  }

  accounts(): Account[] {
    return this.backend.pinsOn(this.attached).map(accountOf);
  }

  async derive(path: string, options: { pin: boolean }, dialogue: Dialogue): Promise<Account> {
    const pin = await this.backend.picker.read(this.attached.device.id, path, dialogue);
    if (options.pin) await this.backend.pin([pin]);
    return accountOf(pin);
  }

  async selfDerive(isUsed: UsageCheck, dialogue: Dialogue): Promise<Account[]> {
    const used = await this.backend.picker.discover(this.attached.device.id, isUsed, dialogue);
    await this.backend.pin(used);
    return used.map(accountOf);
  }

  adviceBeforePlaying(): string[] {
    return this.attached.device.adviceBeforePlaying();
  }
}

/** Stands for a pinned account that no attached device is known to hold. */
export class AwayWallet extends HardwareWallet implements Wallet {
  readonly url: string;
  readonly name: string;

  constructor(
    backend: HardwareBackend,
    private readonly pin: HardwarePin,
  ) {
    super(backend);
    this.url = accountOf(pin).url;
    this.name = pin.model;
  }

  status(): WalletStatus {
    const { pool, name, offReason } = this.backend;
    const unread = pool.attached().filter((attached) => attached.mayHold(this.pin));
    // A device that cannot be read yet may well be this account's.
    const blocked = unread.map(({ device }) => device.status()).find((s) => s.state !== 'ready');
    if (blocked) return blocked;
    const instruction =
      pool.attached().length > unread.length
        ? `The connected ${name} has another recovery phrase or passphrase.`
        : (offReason ?? `Connect your ${name}.`);
    return { state: 'disconnected', instruction };
  }

  async open(dialogue: Dialogue): Promise<void> {
    await this.backend.pool.withHolder(this.pin, dialogue, () => Promise.resolve());
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  accounts(): Account[] {
    return [accountOf(this.pin)];
  }

  derive(): Promise<Account> {
    return Promise.reject(this.#isAway());
  }

  selfDerive(): Promise<Account[]> {
    return Promise.reject(this.#isAway());
  }

  adviceBeforePlaying(): string[] {
    const keep = `Have your ${this.backend.name} at hand: you confirm on it to stake, and again to reveal.`;
    return [keep, ...this.backend.pool.source.generalAdvice];
  }

  #isAway(): HongbaoError {
    const message = `Connect your ${this.backend.name} to see its other accounts.`;
    return new HongbaoError('device-unavailable', message);
  }
}
