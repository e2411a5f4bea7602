import type { Account, AccountChoice, WalletStatus } from '../account';

export interface AccountView extends Account {
  label?: string | undefined;
  walletName: string;
  status: WalletStatus;
}

export interface AccountsView {
  accounts: AccountView[];
  /** The one that plays and sends. */
  current: AccountView | null;
}

export interface AccountCalls {
  listAccounts(): AccountsView;
  selectAccount(account: AccountChoice): void;
  createAccount(input: { label: string; password: string }): Account;
  renameAccount(input: { address: string; label: string }): void;
  /** Asks for the password, or whatever else it takes, in the approval window. */
  unlockAccount(account: AccountChoice): void;
  lockAccount(account: AccountChoice): void;
}
