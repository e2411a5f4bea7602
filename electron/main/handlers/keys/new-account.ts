import * as z from 'zod';
import type { Account } from '#shared/account';
import { passwordSchema } from '#shared/keys/schemas';
import { labelSchema } from '../../../accounts/labels';
import type { DesktopServices } from '../../../services/desktop';

export const newPasswordSchema = passwordSchema.min(1, 'a new password cannot be empty');
export const newKeySchema = z.object({ label: labelSchema, password: newPasswordSchema });

/** Names a new account, and makes it the current one. */
export async function welcome<Made extends Account>(
  { keys, currentAccount }: DesktopServices,
  account: Made,
  label = '',
): Promise<Made> {
  if (label) await keys.labels.set(account.address, label);
  await currentAccount.set(account);
  return account;
}
