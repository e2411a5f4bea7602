import type { Signature } from 'ethers';
import type { Account, WalletStatus } from '#shared/account';
import type { Hex } from '#shared/primitives';
import { Emitter } from '../../support/emitter';
import { addressOfKey, signDigest } from '../../support/secp256k1';
import { SoftwareWallet } from '../software-wallet';
import type { Backend, Wallet, WalletEvent } from '../wallet';

class MemoryWallet extends SoftwareWallet {
  readonly name = 'Throwaway key';
  readonly url: string;
  readonly #key: Uint8Array;
  readonly #account: Account;

  constructor(key: Uint8Array) {
    super();
    const address = addressOfKey(key);
    this.url = `memory://${address}`;
    this.#key = key;
    this.#account = { address, url: this.url };
  }

  status(): WalletStatus {
    return { state: 'ready' };
  }

  open(): Promise<void> {
    return Promise.resolve();
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  accounts(): Account[] {
    return [this.#account];
  }

  protected signHash(_account: Account, hash: Hex): Promise<Signature> {
    return Promise.resolve(signDigest(this.#key, hash));
  }
}

/** Keys that are never stored and never locked. For bots, throwaway accounts and a host. */
export class MemoryBackend implements Backend {
  readonly name = 'Memory';
  readonly events = new Emitter<WalletEvent>();
  readonly #wallets: Wallet[];

  constructor(keys: Uint8Array[]) {
    this.#wallets = keys.map((key) => new MemoryWallet(key));
  }

  start(): Promise<void> {
    return Promise.resolve();
  }

  wallets(): Wallet[] {
    return this.#wallets;
  }

  stop(): Promise<void> {
    return Promise.resolve();
  }
}
