// geth's own words, which scripts match on.
import type { Address } from '#shared/primitives';

export const LOCKED_WITH_PASSWORD =
  'Your new account is locked with a password. Please give a password. Do not forget this password.';
export const GIVE_NEW_PASSWORD = 'Please give a new password. Do not forget this password.';

export const gethAddress = (address: Address) => `{${address.slice(2).toLowerCase()}}`;
