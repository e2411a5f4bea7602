import { HongbaoError } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { parseTypedAddress } from '../accounts/keystore/formats/public';

/** Also takes the braces that `account list` prints. */
export function addressIn(text: string): Address | undefined {
  return parseTypedAddress(text.trim().replace(/^\{(.*)\}$/, '$1'));
}

/** `what` names it in the error: a flag, say. */
export function requireAddress(text: string, what = 'That'): Address {
  const address = addressIn(text);
  if (address) return address;
  throw new HongbaoError('invalid-input', `${what} is not an address: expected 40 hex digits.`);
}
