import { join, resolve } from 'node:path';
import type { Account, AccountChoice } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import { assertAffordable, defaultEncryption, type Encryption } from '#shared/keys/encryption';
import type { Address } from '#shared/primitives';
import { withFileLock } from '../../storage/file-lock';
import { Emitter } from '../../support/emitter';
import { Queue } from '../../support/queue';
import type { Backend, WalletEvent } from '../wallet';
import { KeyFolderChoice } from './folder-choice';
import { keyFileUrl, type FolderEntry } from './folder-scan';
import { usingKey, type OpenedKey } from './formats/key-file';
import { writeV3 } from './formats/v3';
import { KeyFileWallet } from './key-file-wallet';
import { KeyFolder } from './key-folder';
import { KeyWriter } from './key-writer';
import { randomPrivateKey } from './private-key';
import { WalletIndex } from './wallet-index';

export interface KeystoreOptions {
  dataFolder: string;
  /** Without it: the folder last given to `useFolder`, or else `<dataFolder>/keystore`. */
  keyFolder?: string | undefined;
  lightKdf?: boolean | undefined;
  /** That runtime is not trusted with real keys, so only the standard folder is used. */
  onFallbackRuntime?: boolean | undefined;
}

export interface StoredKey {
  account: Account;
  added: boolean;
}

/** A folder of key files that geth can use as its own. */
export class Keystore implements Backend {
  readonly name = 'Key files';
  readonly events = new Emitter<WalletEvent>();
  /** Also fires for what is no wallet: a file with no address, or a switch to an empty folder. */
  readonly folderChanged = new Emitter();
  /** How new files are encrypted. */
  readonly encryption: Encryption;
  readonly choice: KeyFolderChoice;
  readonly #wallets = new WalletIndex();
  readonly #changes = new Queue();
  #folder?: KeyFolder | undefined;
  #started = false;
  #timesAllLocked = 0;

  constructor(private readonly options: KeystoreOptions) {
    this.encryption = defaultEncryption(options.lightKdf);
    this.choice = new KeyFolderChoice(options.dataFolder, options.onFallbackRuntime);
  }

  /** The key folder in use, once started. */
  get folder(): string {
    return this.#folder?.path ?? resolve(this.options.keyFolder ?? this.choice.standard);
  }

  start(): Promise<void> {
    return this.#changes.run(async () => {
      await (await this.#currentFolder()).watch();
      this.#started = true;
    });
  }

  stop(): Promise<void> {
    this.lockAll();
    return this.#changes.run(() => {
      this.#started = false;
      this.#leaveFolder();
    });
  }

  /** Switches to another key folder (none: the standard one), and remembers it. No file moves. */
  useFolder(folder = this.choice.standard): Promise<void> {
    const path = resolve(folder);
    return this.#changes.run(async () => {
      this.choice.assertAllowed(path);
      if (path === this.#folder?.path) return this.choice.remember(path);
      // Read first and swapped in one step, so that nobody sees an empty or half-read folder.
      const next = this.#folderAt(path);
      await next.sync();
      await this.choice.remember(path);
      this.#leaveFolder();
      this.#folder = next;
      for (const entry of next.entries()) this.#update(entry.path, entry);
      this.folderChanged.emit();
      if (this.#started) await next.watch();
    });
  }

  wallets(): KeyFileWallet[] {
    return this.#wallets.all().sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** Every file that holds the address. */
  filesOf(address: Address): KeyFileWallet[] {
    return this.#wallets.of(address);
  }

  /** The key files that geth skips only because they lack an address. */
  filesWithoutAddress(): FolderEntry[] {
    return this.#folder?.entries().filter(({ address }) => !address) ?? [];
  }

  /** The one file that is meant. With several for the address, the URL must say which. */
  find({ address, url }: AccountChoice): KeyFileWallet {
    const matches = this.filesOf(address);
    const chosen = url === undefined ? matches : matches.filter((wallet) => wallet.url === url);
    if (chosen[0] && chosen.length === 1) return chosen[0];
    if (chosen.length === 0) {
      throw new HongbaoError('unknown-account', `There is no key file for ${address} here.`);
    }
    const places = matches.map((wallet) => wallet.url).join(', ');
    const message = `Multiple keys match ${address} (${places}). Choose one.`;
    throw new HongbaoError('ambiguous-account', message);
  }

  /** `unlocked` keeps the new key, which spares running the KDF again to get it back. */
  async create(password: string, { unlocked = false } = {}): Promise<Account> {
    const locksBefore = this.#timesAllLocked;
    return usingKey(randomPrivateKey(), async (key) => {
      const { account } = await this.store(key, password);
      if (unlocked && locksBefore === this.#timesAllLocked) this.find(account).unlockWith(key);
      return account;
    });
  }

  /** Saves a key, unless its account is here already. The caller still owns, and wipes, the key. */
  async store(key: OpenedKey, password: string, { keepBoth = false } = {}): Promise<StoredKey> {
    const { address } = key;
    const findHeld = async (): Promise<StoredKey | undefined> => {
      for (const wallet of keepBoth ? [] : this.filesOf(address)) {
        if (await wallet.isIntact()) return { account: wallet.account, added: false };
      }
      return undefined;
    };
    // Looked for twice: first to spare the KDF, then again because another process may have added it.
    const held = await this.change(findHeld);
    if (held) return held;
    const text = await writeV3(key, password, this.encryption);
    return this.change(async (writer) => {
      const raced = await findHeld();
      if (raced) return raced;
      return {
        account: { address, url: keyFileUrl(await writer.add(address, text)) },
        added: true,
      };
    });
  }

  /** With no `seconds`, or 0, the key stays unlocked until it is locked. */
  async unlock(choice: AccountChoice, password: string, seconds?: number): Promise<void> {
    await this.find(choice).unlock(password, seconds);
  }

  /** Locks every file of the address, so that no copy of the key stays in memory. */
  lock({ address }: AccountChoice): void {
    for (const wallet of this.filesOf(address)) wallet.lock();
  }

  lockAll(): void {
    this.#timesAllLocked++;
    for (const wallet of this.#wallets.all()) wallet.lock();
  }

  /** Rewrites the file in place, in the current format. */
  async changePassword(choice: AccountChoice, password: string, newPassword: string) {
    const wallet = this.find(choice);
    await wallet.withKey(password, async (key, before) => {
      const text = await writeV3(key, newPassword, this.encryption);
      await this.change(async (writer) => {
        if ((await wallet.readText()) === before) return writer.replace(wallet.path, text);
        const message = `Another program has just changed ${wallet.path}. Try again.`;
        throw new HongbaoError('file-failed', message);
      });
    });
  }

  /** The text of a V3 file that holds this one key, and never a phrase that came with it. */
  async export(
    choice: AccountChoice,
    password: string,
    newPassword: string,
    encryption = this.encryption,
  ): Promise<string> {
    assertAffordable(encryption.kdf);
    return this.find(choice).withKey(password, ({ address, bytes }) =>
      writeV3({ address, bytes }, newPassword, encryption),
    );
  }

  /** Runs a change on an up-to-date view of the folder, while no other Hongbao makes one. */
  change<T>(task: (writer: KeyWriter) => Promise<T>): Promise<T> {
    const lock = join(this.options.dataFolder, '.keystore.lock');
    return this.#changes.run(() =>
      withFileLock(lock, async () => {
        const folder = await this.#currentFolder();
        await folder.sync();
        const result = await task(new KeyWriter(folder));
        // The first key creates the folder, and only then can it be watched.
        if (this.#started) await folder.watch();
        return result;
      }),
    );
  }

  async #currentFolder(): Promise<KeyFolder> {
    return (this.#folder ??= this.#folderAt(await this.choice.resolve(this.options.keyFolder)));
  }

  #folderAt(path: string): KeyFolder {
    const folder = new KeyFolder(path, (file, entry) => {
      if (folder !== this.#folder) return;
      this.#update(file, entry);
      this.folderChanged.emit();
    });
    return folder;
  }

  #leaveFolder(): void {
    this.#folder?.close();
    this.#folder = undefined;
    for (const { path } of this.#wallets.all()) this.#update(path, undefined);
  }

  #update(path: string, entry: FolderEntry | undefined): void {
    const known = this.#wallets.at(path);
    if (known && known.account.address === entry?.address) {
      known.fingerprint = entry.fingerprint;
      this.#announce({ kind: 'changed', wallet: known });
      return;
    }
    if (known) {
      known.lock();
      this.#wallets.remove(known);
      this.#announce({ kind: 'dropped', wallet: known });
    }
    if (entry?.address) {
      const wallet = new KeyFileWallet(path, entry.address, entry.fingerprint, this.#announce);
      this.#wallets.add(wallet);
      this.#announce({ kind: 'arrived', wallet });
    }
  }

  /** What is found at the start, or let go of at the end, is no news. */
  readonly #announce = (event: WalletEvent): void => {
    if (this.#started) this.events.emit(event);
  };
}
