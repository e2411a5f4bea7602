import { HongbaoError } from './errors';

/** `what` names the URL in errors, which never quote it: a node's URL often holds an API key. */
export function parseUrl(text: string, what: string, schemes: string[]): URL {
  const url = URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
  if (url?.hostname && schemes.includes(url.protocol.slice(0, -1))) return url;
  const starts = schemes.map((scheme) => `${scheme}://`).join(' or ');
  throw new HongbaoError('invalid-input', `${what} must be a URL that starts with ${starts}.`);
}

export function parseNodeUrl(text: string): URL {
  return parseUrl(text, 'A node’s address', ['http', 'https', 'ws', 'wss']);
}

export function isLoopback(hostname: string): boolean {
  return /^(localhost|\[?::1\]?|(::ffff:)?127(\.\d{1,3}){3})$/.test(hostname);
}
