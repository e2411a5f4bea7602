import type { Address } from '#shared/primitives';
import { visible } from '#shared/text';
import { warning, type Finding } from './finding';

const PHRASE = ' wants you to sign in with your Ethereum account:';
const MAX_SITE_LENGTH = 300;

/** A site that names no scheme is taken to have the caller's. */
function isSameSite(site: string, origin: string): boolean {
  if (!URL.canParse(origin)) return false;
  const { protocol, href } = new URL(origin);
  const named = site.includes('://') ? site : `${protocol}//${site}`;
  return URL.canParse(named) && new URL(named).href === href;
}

/** For an EIP-4361 message, read loosely: a site may accept one that is not quite in form. */
export function signInFindings(message: Uint8Array, account: Address, origin?: string): Finding[] {
  const text = new TextDecoder().decode(message);
  const at = text.indexOf(PHRASE);
  if (at < 0) return [];
  const site = text.slice(0, at).trim().slice(-MAX_SITE_LENGTH);
  const named = /^\s*(0x[0-9a-f]{40})/i.exec(text.slice(at + PHRASE.length))?.[1];
  const findings = [];
  if (origin !== undefined && !isSameSite(site, origin)) {
    findings.push(warning(visible(`This signs you in to ${site}, but it came from ${origin}`)));
  }
  if (named && named.toLowerCase() !== account.toLowerCase()) {
    findings.push(warning(`This sign-in message is for another account, ${named}`));
  }
  return findings;
}
