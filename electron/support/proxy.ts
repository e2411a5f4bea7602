import type { Agent, AgentOptions } from 'node:http';
import { getProxyForUrl } from 'proxy-from-env';
import { HongbaoError } from '#shared/errors';
import { isLoopback } from '#shared/url';

/** The URL of the proxy that the system's settings give for an address, if they give one. */
export type SystemProxy = (target: URL) => Promise<string | undefined>;

/**
 * What carries connections to `target` through the user's proxy: the one in `HTTPS_PROXY` and its
 * kin, or else the system's. Nothing if they go direct, as those to this computer always do.
 */
export async function proxyAgentFor(
  target: URL,
  systemProxy?: SystemProxy,
  options: AgentOptions = {},
): Promise<Agent | undefined> {
  if (isLoopback(target.hostname)) return undefined;
  const asHttp = new URL(target.origin.replace(/^ws/, 'http'));
  const proxy = fromEnvironment(asHttp) ?? (await systemProxy?.(asHttp));
  if (!proxy) return undefined;

  const scheme = URL.canParse(proxy) ? new URL(proxy).protocol : '';
  if (/^socks(4a?|5h?)?:$/.test(scheme)) {
    const { SocksProxyAgent } = await import('socks-proxy-agent');
    // Names are looked up by the proxy too, or the look-ups would give away what it hides.
    return new SocksProxyAgent(proxy.replace(/^socks5:/i, 'socks5h:'), options);
  }
  if (!/^https?:$/.test(scheme)) {
    // Its address is not quoted, since it may hold a password.
    const message = 'The proxy’s address must start with http://, https:// or socks5://.';
    throw new HongbaoError('network-unreachable', message);
  }
  return target.protocol === 'http:'
    ? new (await import('http-proxy-agent')).HttpProxyAgent(proxy, options)
    : new (await import('https-proxy-agent')).HttpsProxyAgent(proxy, options);
}

function fromEnvironment(target: URL): string | undefined {
  const proxy = getProxyForUrl(target.href);
  // A bare `host:port` means plain HTTP to curl and Go, but the library lends it the target's scheme.
  const isBare = Object.values(process.env).includes(proxy.replace(/^https:\/\//, ''));
  return (isBare ? proxy.replace(/^https:/, 'http:') : proxy) || undefined;
}
