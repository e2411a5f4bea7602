import * as z from 'zod';
import { HongbaoError } from '../errors';
import { addressSchema, amountSchema, firstIssue, type Address } from '../primitives';
import { tidyLink } from '../tidy-link';
import { parseUrl } from '../url';

/** Where a host's tables are. It proves nothing: the wallet checks every part for itself. */
export interface Invite {
  hostUrl: string;
  chainId?: bigint | undefined;
  escrow?: Address | undefined;
  provider?: Address | undefined;
}

const linkSchema = z.object({
  url: z.string(),
  chain: amountSchema,
  escrow: addressSchema,
  provider: addressSchema,
});

export function formatInvite(invite: {
  [Part in keyof Invite]-?: NonNullable<Invite[Part]>;
}): string {
  const { hostUrl: url, chainId, escrow, provider } = invite;
  const query = new URLSearchParams({ url, chain: chainId.toString(), escrow, provider });
  return `hongbao://join?${query.toString()}`;
}

function parseHostUrl(text: string): string {
  const url = parseUrl(text, 'An invite', ['hongbao', 'ws', 'wss']);
  if (url.protocol === 'hongbao:' || url.username || url.password || url.hash) {
    throw new HongbaoError('invalid-input', 'The invite does not name a plain WebSocket address.');
  }
  return url.href;
}

/** A `hongbao://join` link, or a host's bare WebSocket URL. */
export function parseInvite(text: string): Invite {
  const link = tidyLink(text);
  if (!/^hongbao:/i.test(link)) return { hostUrl: parseHostUrl(link) };

  const query = parseUrl(link, 'An invite', ['hongbao']).searchParams;
  const parts = linkSchema.safeParse(Object.fromEntries(query));
  if (!parts.success) {
    const message = `The invite is cut short or damaged (${firstIssue(parts.error)}). Copy it again.`;
    throw new HongbaoError('invalid-input', message);
  }
  const { url, chain: chainId, escrow, provider } = parts.data;
  return { hostUrl: parseHostUrl(url), chainId, escrow, provider };
}
