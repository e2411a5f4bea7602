import type { Account, AccountChoice } from '#shared/account';
import { HongbaoError } from '#shared/errors';
import { Emitter } from '../support/emitter';
import type { Backend, Wallet, WalletEvent } from './wallet';

export interface HeldAccount {
  account: Account;
  wallet: Wallet;
}

/** Every backend's wallets as one list. Nothing above this asks which kind it holds. */
export class AccountManager {
  readonly events = new Emitter<WalletEvent>();

  constructor(readonly backends: readonly Backend[]) {
    for (const backend of backends) backend.events.subscribe((event) => this.events.emit(event));
  }

  async start(): Promise<void> {
    await Promise.all(this.backends.map((backend) => backend.start()));
  }

  async stop(): Promise<void> {
    await Promise.all(this.backends.map((backend) => backend.stop()));
  }

  /** Sorted by URL, which for key files is their order of creation. */
  wallets(): Wallet[] {
    const wallets = this.backends.flatMap((backend) => backend.wallets());
    return wallets.sort((a, b) => (a.url < b.url ? -1 : Number(a.url > b.url)));
  }

  wallet(url: string): Wallet {
    const wallet = this.wallets().find((candidate) => candidate.url === url);
    if (!wallet) throw new HongbaoError('not-found', `There is no wallet at ${url}.`);
    return wallet;
  }

  accounts(): HeldAccount[] {
    return this.wallets().flatMap((wallet) =>
      wallet.accounts().map((account) => ({ account, wallet })),
    );
  }

  /** Those that are not only watched. */
  signers(): HeldAccount[] {
    return this.accounts().filter(({ wallet }) => wallet.status().state !== 'watch-only');
  }

  /** A URL that no longer exists is ignored, so a renamed key file is still found. */
  find({ address, url }: AccountChoice): HeldAccount {
    const matches = this.accounts().filter(({ account }) => account.address === address);
    const signers = matches.filter(({ wallet }) => wallet.status().state !== 'watch-only');
    const chosen =
      matches.find(({ account }) => account.url === url) ??
      signers.find(({ wallet }) => wallet.status().state === 'ready') ??
      (signers.length > 1 ? undefined : (signers[0] ?? matches[0]));
    if (chosen) return chosen;

    if (matches.length === 0) {
      throw new HongbaoError('unknown-account', `No wallet here holds the account ${address}.`);
    }
    const places = signers.map(({ account }) => account.url).join(', ');
    const message = `Multiple keys match ${address} (${places}). Choose one.`;
    throw new HongbaoError('ambiguous-account', message);
  }
}
