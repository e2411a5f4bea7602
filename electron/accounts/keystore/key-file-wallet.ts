import type { Signature } from 'ethers';
import type { Account, WalletStatus } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import { MAX_KEY_FILE_BYTES } from '#shared/keys/limits';
import type { Address, Hex } from '#shared/primitives';
import { decodeText } from '#shared/text';
import { readLimited } from '../../storage/files';
import { signDigest } from '../../support/secp256k1';
import { SoftwareWallet } from '../software-wallet';
import type { Dialogue, WalletEvent } from '../wallet';
import { askUntilRight } from './ask-password';
import { keyFileUrl } from './folder-scan';
import { usingKey, type OpenedKey } from './formats/key-file';
import { parseStoredKey } from './formats/stored-key';

/** The longest that a timer can wait. */
const MAX_UNLOCK_SECONDS = 24 * 86_400;

/** One file in the key folder, and its key while it is unlocked. */
export class KeyFileWallet extends SoftwareWallet {
  readonly name = 'Key file';
  readonly url: string;
  readonly account: Account;
  #unlocked?: { key: Uint8Array; until: number; timer?: NodeJS.Timeout } | undefined;
  /** Counted, so that a lock also cancels an unlock whose KDF is still running. */
  #locks = 0;

  constructor(
    readonly path: string,
    address: Address,
    public fingerprint: string,
    private readonly announce: (event: WalletEvent) => void,
  ) {
    super();
    this.url = keyFileUrl(path);
    this.account = { address, url: this.url };
  }

  status(): WalletStatus {
    return { state: this.#heldKey() ? 'ready' : 'locked' };
  }

  accounts(): Account[] {
    return [this.account];
  }

  async open(dialogue: Dialogue): Promise<void> {
    if (this.#heldKey()) return;
    await this.#withAskedKey(dialogue, true, () => undefined);
  }

  close(): Promise<void> {
    this.lock();
    return Promise.resolve();
  }

  /** As in geth: a new time replaces the one that is running, but never an indefinite unlock. */
  async unlock(password: string, seconds = 0): Promise<void> {
    if (!(seconds >= 0 && seconds <= MAX_UNLOCK_SECONDS)) {
      throw new HongbaoError('invalid-input', 'The limit for a timed unlock is 0 to 24 days.');
    }
    const locks = this.#locks;
    await this.withKey(password, (key) => this.#hold(key, seconds, locks));
  }

  /** For whoever has just made this file, and so still has its key. */
  unlockWith(key: OpenedKey): void {
    this.#hold(key, 0, this.#locks);
  }

  /** When a timed unlock ends, in milliseconds since 1970. */
  get locksAt(): number | undefined {
    return this.#unlocked?.timer && this.#unlocked.until;
  }

  lock(): void {
    this.#locks++;
    this.#expire();
  }

  async readText(): Promise<string> {
    return decodeText(await readLimited(this.path, MAX_KEY_FILE_BYTES), this.path);
  }

  /** Throws what can be known to be wrong with the file without its password. */
  async assertIntact(): Promise<void> {
    parseStoredKey(await this.readText());
  }

  isIntact(): Promise<boolean> {
    return this.assertIntact().then(
      () => true,
      () => false,
    );
  }

  /** Lends out the key, and the text that it came from, without unlocking. */
  async withKey<T>(password: string, use: (key: OpenedKey, text: string) => T | Promise<T>) {
    const text = await this.readText();
    const file = parseStoredKey(text);
    if (file.address !== this.account.address) {
      const message = `${this.path} no longer holds the account ${this.account.address}.`;
      throw new HongbaoError('unknown-account', message);
    }
    return usingKey(await file.open(password), (key) => use(key, text));
  }

  /** A copy for an unattended signer, which outlives a lock and the file. Its taker wipes it. */
  copyKey(dialogue: Dialogue): Promise<Uint8Array> {
    return this.#withAskedKey(dialogue, false, ({ bytes }) => Uint8Array.from(bytes));
  }

  protected async signHash(account: Account, hash: Hex, dialogue: Dialogue): Promise<Signature> {
    if (account.address !== this.account.address) {
      throw new HongbaoError('unknown-account', `${this.path} does not hold ${account.address}.`);
    }
    const held = this.#heldKey();
    if (held) return signDigest(held, hash);
    return this.#withAskedKey(dialogue, false, (key) => signDigest(key.bytes, hash));
  }

  async #withAskedKey<T>(dialogue: Dialogue, alwaysHold: boolean, use: (key: OpenedKey) => T) {
    await this.assertIntact();
    return askUntilRight(dialogue, (password, keepUnlocked) => {
      const locks = this.#locks;
      return this.withKey(password, (key) => {
        dialogue.signal.throwIfAborted();
        if (alwaysHold || keepUnlocked) this.#hold(key, 0, locks);
        return use(key);
      });
    });
  }

  #hold({ bytes }: OpenedKey, seconds: number, locksBefore: number): void {
    if (locksBefore !== this.#locks || this.#unlocked?.until === Infinity) return;
    this.#wipe();
    const key = Uint8Array.from(bytes);
    const delay = seconds * 1000;
    this.#unlocked =
      seconds === 0
        ? { key, until: Infinity }
        : {
            key,
            until: Date.now() + delay,
            timer: setTimeout(() => this.#expire(), delay).unref(),
          };
    this.announce({ kind: 'opened', wallet: this });
  }

  /** Timers stand still while the computer sleeps; the clock does not. */
  #heldKey(): Uint8Array | undefined {
    if (this.#unlocked && Date.now() >= this.#unlocked.until) this.#expire();
    return this.#unlocked?.key;
  }

  #expire(): void {
    if (!this.#unlocked) return;
    this.#wipe();
    this.announce({ kind: 'changed', wallet: this });
  }

  #wipe(): void {
    clearTimeout(this.#unlocked?.timer);
    this.#unlocked?.key.fill(0);
    this.#unlocked = undefined;
  }
}
