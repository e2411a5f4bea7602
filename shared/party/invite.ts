import { concat, dataSlice, decodeBase58, encodeBase58, keccak256, toBeHex } from 'ethers';
import { HongbaoError } from '../errors';
import type { Hex } from '../primitives';
import { tidyLink } from '../tidy-link';
import { PARTY_PREFIX } from './invite-text';

const KEY_BYTES = 32;
export const SECRET_BYTES = 16;
/** So that a link which was cut short or mistyped is told from a host who is away. */
const CHECK_BYTES = 3;

/** DHT nodes learn the host's key, so only the secret shows that someone was invited. */
export interface PartyInvite {
  key: Hex;
  secret: Hex;
}

const withCheck = (body: Hex) => concat([body, dataSlice(keccak256(body), 0, CHECK_BYTES)]);

/** In letters and digits alone, which no chat program takes for formatting. */
export function formatPartyInvite({ key, secret }: PartyInvite): string {
  return `hongbao://party/${encodeBase58(withCheck(concat([key, secret])))}`;
}

export function parsePartyInvite(text: string): PartyInvite {
  const code = tidyLink(text).replace(PARTY_PREFIX, '').replace(/\/$/, '');
  try {
    const bytes = toBeHex(decodeBase58(code), KEY_BYTES + SECRET_BYTES + CHECK_BYTES);
    const body = dataSlice(bytes, 0, -CHECK_BYTES);
    if (withCheck(body) === bytes)
      return { key: dataSlice(body, 0, KEY_BYTES), secret: dataSlice(body, KEY_BYTES) };
  } catch {
    // The library's own words would quote the secret.
  }
  throw new HongbaoError('invalid-input', 'The invite is cut short or damaged. Copy it again.');
}
