import type { Account, WalletStatus } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import { askUntilRight } from '../keystore/ask-password';
import { SoftwareWallet } from '../software-wallet';
import type { Dialogue, UsageCheck } from '../wallet';
import { phraseUrl, type PhraseRecord } from './phrase-record';
import type { Phrases } from './phrases';

/**
 * A stored seed. It is decrypted for one request at a time and never kept unlocked. It lists no
 * accounts: those that are pinned are key files, and sign as such.
 */
export class PhraseWallet extends SoftwareWallet {
  readonly name: string;
  readonly url: string;
  readonly #id: string;

  constructor(
    { id, kind }: PhraseRecord,
    private readonly phrases: Phrases,
  ) {
    super();
    this.#id = id;
    this.url = phraseUrl(id);
    this.name = kind === 'phrase' ? 'Recovery phrase' : 'Extended private key';
  }

  status(): WalletStatus {
    return { state: 'locked' };
  }

  accounts(): Account[] {
    return [];
  }

  open(): Promise<never> {
    const message = 'A recovery phrase is never kept unlocked. Unlock one of its accounts.';
    return Promise.reject(new HongbaoError('unsupported', message));
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  override derive(path: string, { pin }: { pin: boolean }, dialogue: Dialogue): Promise<Account> {
    return askUntilRight(dialogue, async (password) => {
      if (pin) return this.phrases.pin(this.#id, password, path);
      const [derived] = await this.phrases.preview(this.#id, password, [path]);
      if (!derived) throw new HongbaoError('internal', 'No account was derived.');
      return { ...derived, url: this.url };
    });
  }

  override selfDerive(isUsed: UsageCheck, dialogue: Dialogue): Promise<Account[]> {
    return askUntilRight(dialogue, (password) =>
      this.phrases.discover(this.#id, password, isUsed, dialogue.signal),
    );
  }

  protected signHash(): Promise<never> {
    return Promise.reject(new HongbaoError('unsupported', 'Pin the account to sign with it.'));
  }
}
