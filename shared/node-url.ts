// A node's URL often holds an API key: in its path, its query, its user name, or a long subdomain.
const KEY_LIKE_LABEL = /[^.]{20,}/g;
const SHORTEST_KEY = 6;

/** Enough of a node's URL to recognise it by. */
export function maskNodeUrl(text: string): string {
  if (!URL.canParse(text)) return '…';
  const { protocol, host, pathname, search } = new URL(text);
  return `${protocol}//${host.replace(KEY_LIKE_LABEL, '…')}${pathname + search === '/' ? '' : '/…'}`;
}

/** What a node or a library said, without any part of the URL that could be a key. */
export function withoutKeys(text: string, url: URL): string {
  const { username, password, hostname, pathname, search } = url;
  const parts = [
    ...[username, password, ...pathname.split('/'), ...search.split(/[?&=]/)],
    ...url.searchParams.values(),
    ...(hostname.match(KEY_LIKE_LABEL) ?? []),
  ];
  return parts
    .filter((part) => part.length >= SHORTEST_KEY)
    .reduce((rest, part) => rest.replaceAll(part, '…'), text);
}
