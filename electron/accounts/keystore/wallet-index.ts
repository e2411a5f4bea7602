import type { Address } from '#shared/primitives';
import type { KeyFileWallet } from './key-file-wallet';

/** The wallets of a key folder, by path and by address. */
export class WalletIndex {
  readonly #byPath = new Map<string, KeyFileWallet>();
  readonly #byAddress = new Map<Address, KeyFileWallet[]>();

  all(): KeyFileWallet[] {
    return [...this.#byPath.values()];
  }

  at(path: string): KeyFileWallet | undefined {
    return this.#byPath.get(path);
  }

  of(address: Address): KeyFileWallet[] {
    return this.#byAddress.get(address) ?? [];
  }

  add(wallet: KeyFileWallet): void {
    const { address } = wallet.account;
    this.#byPath.set(wallet.path, wallet);
    this.#byAddress.set(address, [...this.of(address), wallet]);
  }

  remove(wallet: KeyFileWallet): void {
    const { address } = wallet.account;
    const others = this.of(address).filter((other) => other !== wallet);
    this.#byPath.delete(wallet.path);
    if (others.length > 0) this.#byAddress.set(address, others);
    else this.#byAddress.delete(address);
  }
}
