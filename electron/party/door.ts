import { concat, id as hashText, keccak256 } from 'ethers';
import type { PartyService } from '#shared/party/wire';
import type { Hex } from '#shared/primitives';

const HOST_URL_PREFIX = 'party:';

/** Both ends of a link are loopback ports, which any program or web page here could try. */
export function pathOf(secret: Hex, service: PartyService): string {
  return `/${keccak256(concat([hashText('Hongbao party door'), secret])).slice(2, 34)}/${service}`;
}

export const partyIdOf = (key: Hex) => key.slice(2, 34);

/** How a stored game names its party. Unlike the link, it admits nobody. */
export const hostUrlOf = (partyId: string) => HOST_URL_PREFIX + partyId;

export function partyAt(hostUrl: string): string | undefined {
  return /^party:([0-9a-f]{32})$/.exec(hostUrl)?.[1];
}
