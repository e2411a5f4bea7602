import type { Account, WalletStatus } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import type { Pin } from '#shared/keys/phrase';
import type { Address } from '#shared/primitives';
import { KeyTree } from '../phrases/key-tree';
import { SoftwareWallet } from '../software-wallet';
import { StoredBackend } from '../stored/stored-backend';
import type { Dialogue, UsageCheck, Wallet } from '../wallet';
import { watchListFile, watchedAccount, type Watched } from './watch-list';

class WatchOnlyWallet extends SoftwareWallet {
  readonly name = 'Watch-only';
  readonly url: string;
  readonly #account: Account;

  constructor(
    watched: Watched,
    private readonly list: WatchOnly,
  ) {
    super();
    this.#account = watchedAccount(watched);
    this.url = this.#account.url;
  }

  status(): WalletStatus {
    return { state: 'watch-only' };
  }

  accounts(): Account[] {
    return [this.#account];
  }

  open(): Promise<void> {
    return Promise.resolve();
  }

  close(): Promise<void> {
    return this.open();
  }

  override derive(path: string, options: { pin: boolean }): Promise<Account> {
    return this.list.derive(this.#account.address, path, options);
  }

  override selfDerive(isUsed: UsageCheck, { signal }: Dialogue): Promise<Account[]> {
    return this.list.discover(this.#account.address, isUsed, signal);
  }

  protected signHash({ address }: Account): Promise<never> {
    const message = `${address} is watch-only: its key is not here, so it cannot sign.`;
    return Promise.reject(new HongbaoError('unsupported', message));
  }
}

/** Accounts whose keys are elsewhere. One is not listed while `hasKey` says that its key is here. */
export class WatchOnly extends StoredBackend {
  readonly name = 'Watch-only accounts';
  readonly #file: ReturnType<typeof watchListFile>;

  constructor(
    dataFolder: string,
    private readonly hasKey: (address: Address) => boolean,
  ) {
    const file = watchListFile(dataFolder);
    super(file.path);
    this.#file = file;
  }

  override wallets(): Wallet[] {
    return super.wallets().filter((one) => !one.accounts().some((a) => this.hasKey(a.address)));
  }

  async all(): Promise<Watched[]> {
    return (await this.#file.read()).watched;
  }

  /** Adds those that are not watched yet, and says how many that was. */
  async add(incoming: Watched[]): Promise<number> {
    let added = 0;
    await this.#file.update(({ watched }) => {
      const byAddress = new Map(watched.map((one) => [one.address, one]));
      // An xpub says more than a bare address, so it takes the place of one.
      for (const one of incoming)
        if (!byAddress.get(one.address)?.xpub) byAddress.set(one.address, one);
      added = byAddress.size - watched.length;
      return { watched: [...byAddress.values()] };
    });
    await this.reload();
    return added;
  }

  async remove(address: Address): Promise<void> {
    await this.#find(address);
    await this.#file.update(({ watched }) => ({
      watched: watched.filter((one) => one.address !== address),
    }));
    await this.reload();
  }

  /** The addresses at some paths of the xpub that `address` came from. */
  async preview(address: Address, paths: string[]): Promise<Pin[]> {
    return KeyTree.fromExtendedKey(await this.#xpubOf(address)).preview(paths);
  }

  async derive(address: Address, path: string, { pin }: { pin: boolean }): Promise<Account> {
    const watched = watchedAt(await this.#xpubOf(address), path);
    if (pin) await this.add([watched]);
    return watchedAccount(watched);
  }

  async discover(address: Address, isUsed: UsageCheck, signal?: AbortSignal): Promise<Account[]> {
    const xpub = await this.#xpubOf(address);
    const used = await KeyTree.fromExtendedKey(xpub).discover(isUsed, signal);
    await this.add(used.map((pin) => ({ ...pin, xpub })));
    return used.map(watchedAccount);
  }

  protected async load(): Promise<Wallet[]> {
    return (await this.all()).map((watched) => new WatchOnlyWallet(watched, this));
  }

  async #find(address: Address): Promise<Watched> {
    const watched = (await this.all()).find((one) => one.address === address);
    if (!watched) throw new HongbaoError('unknown-account', `${address} is not being watched.`);
    return watched;
  }

  async #xpubOf(address: Address): Promise<string> {
    const { xpub } = await this.#find(address);
    if (xpub) return xpub;
    throw new HongbaoError('unsupported', `${address} has no xpub to derive accounts from.`);
  }
}

/** The account at a path of an xpub; its first, without a path. */
export function watchedAt(xpub: string, typedPath?: string): Watched {
  const tree = KeyTree.fromExtendedKey(xpub);
  const path = tree.resolve(typedPath);
  return { address: tree.addressAt(path), xpub, path };
}
