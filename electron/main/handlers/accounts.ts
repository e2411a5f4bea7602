import * as z from 'zod';
import { ACCOUNTS_PER_PAGE, type AccountCalls } from '#shared/ipc/accounts';
import { accountChoiceSchema, addressSchema } from '#shared/primitives';
import { AccountDirectory } from '../../services/account-directory';
import { labelSchema } from '../../accounts/labels';
import type { DesktopServices } from '../../services/desktop';
import { withDialogue } from '../../signing/approver';
import type { Handlers } from '../ipc';
import { handle, nothing } from './handle';
import { newKeySchema, welcome } from './keys/new-account';

const querySchema = z.object({
  search: z.string().max(200),
  offset: z.int().nonnegative(),
  limit: z.int().min(0).max(ACCOUNTS_PER_PAGE),
});

export function accountHandlers(services: DesktopServices): Handlers<AccountCalls> {
  const { keys, currentAccount, options } = services;
  const { manager, keystore, labels } = keys;
  const directory = new AccountDirectory(keys, currentAccount);
  return {
    listAccounts: handle(nothing, () => directory.overview()),
    findAccounts: handle(querySchema, (query) => directory.page(query)),

    selectAccount: handle(accountChoiceSchema, (choice) =>
      currentAccount.set(manager.find(choice).account),
    ),

    createAccount: handle(newKeySchema, async ({ label, password }) =>
      welcome(services, await keystore.create(password, { unlocked: true }), label),
    ),

    renameAccount: handle(
      z.object({ address: addressSchema, label: labelSchema }),
      ({ address, label }) => labels.set(address, label),
    ),

    unlockAccount: handle(accountChoiceSchema, (choice) => {
      const { wallet, account } = manager.find(choice);
      const summary = `${account.address} will sign without its password until it is locked. You still approve every request.`;
      return withDialogue(options.approver, { title: 'Unlock account', summary }, (dialogue) =>
        wallet.open(dialogue),
      );
    }),

    lockAccount: handle(accountChoiceSchema, (choice) => {
      keystore.lock(choice);
      return manager.find(choice).wallet.close();
    }),
  };
}
