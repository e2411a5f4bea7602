import type { Account, AccountChoice, WalletStatus } from '../account';

export interface KeyFileView {
  name: string;
  isBackedUp: boolean;
  /** How many files hold this address, this one included. */
  copies: number;
  /** When a timed unlock ends. */
  locksAt?: number | undefined;
}

export interface AccountView extends Account {
  label?: string | undefined;
  walletName: string;
  status: WalletStatus;
  /** There is none for a device's account, or a watched one. */
  keyFile?: KeyFileView;
}

export interface AccountsView {
  /** All of them, except unnamed key files past the 200th. `findAccounts` reaches those too. */
  accounts: AccountView[];
  /** The one that plays and sends. */
  current: AccountView | null;
}

export const ACCOUNTS_PER_PAGE = 50;

export interface AccountQuery {
  /** Part of a name or an address. */
  search: string;
  offset: number;
  limit: number;
}

export interface AccountPage {
  accounts: AccountView[];
  matches: number;
  total: number;
}

export interface AccountCalls {
  listAccounts(): AccountsView;
  findAccounts(query: AccountQuery): AccountPage;
  selectAccount(account: AccountChoice): void;
  createAccount(input: { label: string; password: string }): Account;
  renameAccount(input: { address: string; label: string }): void;
  /** Asks for the password, or whatever else it takes, in the approval window. */
  unlockAccount(account: AccountChoice): void;
  lockAccount(account: AccountChoice): void;
}
