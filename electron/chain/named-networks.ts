import { HongbaoError } from '#shared/errors';
import type { NodeView } from '#shared/ipc/networks';
import { KNOWN_NETWORKS, knownNetworkOf, type KnownNetwork } from '#shared/known-networks';
import { networkNumbered, nodeUrlsOf, withNodes, type Network } from '#shared/network';
import { maskNodeUrl } from '#shared/node-url';
import { parseNodeUrl } from '#shared/url';

const plain = (name: string) => name.toLowerCase().replace(/[\s_-]/g, '');

/** By its name, an alias or its chain id, however it is spaced and capitalised. */
export function findKnownNetwork(typed: string): KnownNetwork | undefined {
  return KNOWN_NETWORKS.find(({ slug, aliases, chainId }) =>
    [slug, ...aliases, chainId.toString()].map(plain).includes(plain(typed)),
  );
}

/**
 * `HONGBAO_ENDPOINTS`, such as `sepolia=URL,URL base=URL`, replaces the public endpoints. While it
 * is set, a chain that it leaves out has none, so that a test cannot reach one by a slip.
 */
function endpointUrlsOf({ slug, endpoints }: KnownNetwork): string[] {
  const setting = process.env.HONGBAO_ENDPOINTS;
  if (setting === undefined) return endpoints.map(({ url }) => url);
  const entry = setting.split(/\s+/).find((each) => each.startsWith(`${slug}=`));
  const urls = entry?.slice(slug.length + 1).split(',') ?? [];
  return urls.map((url) => parseNodeUrl(url).href);
}

/** A known chain, reached through its public endpoints. */
export function publicNetwork(known: KnownNetwork): Network {
  const { name, chainId, confirmations, explorerUrl } = known;
  const urls = endpointUrlsOf(known);
  if (urls.length === 0)
    throw new HongbaoError('not-found', `HONGBAO_ENDPOINTS is set, and names no node for ${name}.`);
  return withNodes({ ...networkNumbered(chainId), name, confirmations, explorerUrl }, urls);
}

/** Who runs a node, if it is one of this chain's public ones. */
export function operatorOf(chainId: bigint, url: string): string | undefined {
  const known = knownNetworkOf(chainId);
  return known?.endpoints[endpointUrlsOf(known).indexOf(url)]?.operator;
}

/** A network's nodes as they may be shown. Only the table's own URLs are sure to hold no key. */
export function shownNodesOf(network: Network): NodeView[] {
  const listed = knownNetworkOf(network.chainId)?.endpoints.map(({ url }) => url);
  return nodeUrlsOf(network).map((url) => ({
    address: listed?.includes(url) ? url.replace(/\/$/, '') : maskNodeUrl(url),
    operator: operatorOf(network.chainId, url),
  }));
}
