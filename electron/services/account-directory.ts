import { basename } from 'node:path';
import type { AccountPage, AccountQuery, AccountView, AccountsView } from '#shared/ipc/accounts';
import type { Address } from '#shared/primitives';
import type { BackupTimes } from '../backup/backup-times';
import type { CurrentAccount } from '../accounts/current-account';
import { KeyFileWallet } from '../accounts/keystore/key-file-wallet';
import type { Keystore } from '../accounts/keystore/keystore';
import type { Labels } from '../accounts/labels';
import type { AccountManager, HeldAccount } from '../accounts/manager';

const SHORTLISTED_KEY_FILES = 200;
/** The command line changes labels and makes backups unannounced. */
const FRESH_MS = 2000;

interface Sources {
  manager: AccountManager;
  keystore: Keystore;
  labels: Labels;
  backupTimes: BackupTimes;
}

interface Snapshot {
  held: HeldAccount[];
  labels: Record<Address, string>;
  backedUp: Map<string, string>;
}

/** The accounts as a window shows them: a page at a time, because there may be ten thousand. */
export class AccountDirectory {
  #cached?: { snapshot: Promise<Snapshot>; takenAt: number } | undefined;

  constructor(
    private readonly sources: Sources,
    private readonly currentAccount: CurrentAccount,
  ) {
    const { manager, labels, backupTimes } = sources;
    for (const changes of [manager.events, labels.changed, backupTimes.changed]) {
      changes.subscribe(() => (this.#cached = undefined));
    }
  }

  async overview(): Promise<AccountsView> {
    const snapshot = await this.#snapshot();
    const { held, labels } = snapshot;
    const chosen = await this.currentAccount.among(held.map(({ account }) => account));
    let keyFiles = 0;
    const shortlist = held.filter(
      ({ account, wallet }) =>
        !(wallet instanceof KeyFileWallet) ||
        ++keyFiles <= SHORTLISTED_KEY_FILES ||
        account === chosen ||
        account.address in labels,
    );
    const accounts = shortlist.map((one) => this.#view(one, snapshot));
    const current = accounts[shortlist.findIndex(({ account }) => account === chosen)] ?? null;
    return { accounts, current };
  }

  async page({ search, offset, limit }: AccountQuery): Promise<AccountPage> {
    const snapshot = await this.#snapshot();
    const wanted = search.trim().toLowerCase();
    const isWanted = ({ account: { address }, wallet }: HeldAccount) =>
      [address, snapshot.labels[address] ?? wallet.name].some((text) =>
        text.toLowerCase().includes(wanted),
      );
    const matches = wanted ? snapshot.held.filter(isWanted) : snapshot.held;
    const accounts = matches.slice(offset, offset + limit).map((one) => this.#view(one, snapshot));
    return { accounts, matches: matches.length, total: snapshot.held.length };
  }

  #view({ account, wallet }: HeldAccount, { labels, backedUp }: Snapshot): AccountView {
    const status = wallet.status();
    const view = { ...account, label: labels[account.address], walletName: wallet.name, status };
    if (!(wallet instanceof KeyFileWallet)) return view;
    const keyFile = {
      name: basename(wallet.path),
      isBackedUp: backedUp.has(wallet.fingerprint),
      copies: this.sources.keystore.filesOf(account.address).length,
      locksAt: wallet.locksAt,
    };
    return { ...view, keyFile };
  }

  #snapshot(): Promise<Snapshot> {
    if (!this.#cached || performance.now() - this.#cached.takenAt > FRESH_MS) {
      this.#cached = { snapshot: this.#take(), takenAt: performance.now() };
    }
    return this.#cached.snapshot;
  }

  async #take(): Promise<Snapshot> {
    const { manager, labels, backupTimes } = this.sources;
    return {
      labels: await labels.all(),
      // With a damaged record of backups, no account is known to be in one.
      backedUp: await backupTimes.byFingerprint().catch(() => new Map<string, string>()),
      held: manager.accounts(),
    };
  }
}
