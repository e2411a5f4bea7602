import type { AccountCalls } from '#shared/ipc/accounts';
import type { Calling } from '#shared/ipc/contract';
import { call } from '../bridge';

export const accountCalls: Calling<AccountCalls> = {
  listAccounts: call('listAccounts'),
  findAccounts: call('findAccounts'),
  selectAccount: call('selectAccount'),
  createAccount: call('createAccount'),
  renameAccount: call('renameAccount'),
  unlockAccount: call('unlockAccount'),
  lockAccount: call('lockAccount'),
};
