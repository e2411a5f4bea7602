// What the window needs of an invite, apart from the libraries that decode one.
import { MAX_LINK_LENGTH, tidyLink } from '../tidy-link';

export const PARTY_PREFIX = /^hongbao:\/*party\//i;

export const DHT_NOTICE =
  'Hongbao finds friends through a public peer-to-peer network, the HyperDHT. Its computers, and ' +
  'the people at the other end of the link, will see your IP address.';

export function isPartyInvite(text: string): boolean {
  return PARTY_PREFIX.test(tidyLink(text.slice(0, MAX_LINK_LENGTH)));
}
