import * as z from 'zod';
import type { AccountCalls } from '#shared/ipc/accounts';
import { addressSchema } from '#shared/primitives';
import { accountChoiceSchema } from '../../accounts/current-account';
import { labelSchema } from '../../accounts/labels';
import type { DesktopServices } from '../../services/desktop';
import { withDialogue } from '../../signing/approver';
import type { Handlers } from '../ipc';
import { handle, nothing } from './handle';

export function accountHandlers({
  keys,
  currentAccount,
  options,
}: DesktopServices): Handlers<AccountCalls> {
  const { manager, keystore, labels } = keys;
  return {
    listAccounts: handle(nothing, async () => {
      const names = await labels.all();
      const accounts = manager.accounts().map(({ account, wallet }) => ({
        ...account,
        label: names[account.address],
        walletName: wallet.name,
        status: wallet.status(),
      }));
      return { accounts, current: (await currentAccount.among(accounts)) ?? null };
    }),

    selectAccount: handle(accountChoiceSchema, (choice) =>
      currentAccount.set(manager.find(choice).account),
    ),

    createAccount: handle(
      z.object({ label: labelSchema, password: z.string().min(1).max(4096) }),
      async ({ label, password }) => {
        const account = await keystore.create(password);
        await keystore.unlock(account, password);
        await labels.set(account.address, label);
        await currentAccount.set(account);
        return account;
      },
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

    lockAccount: handle(accountChoiceSchema, (choice) => manager.find(choice).wallet.close()),
  };
}
