import { KNOWN_NETWORKS, type KnownNetwork } from '#shared/known-networks';
import { networkNumbered, type Network } from '#shared/network';

const plain = (name: string) => name.toLowerCase().replace(/[^a-z0-9]/g, '');

/** By its name or its chain id, however it is spaced and capitalised. */
export function findKnownNetwork(typed: string): KnownNetwork | undefined {
  return KNOWN_NETWORKS.find(({ slug, chainId }) =>
    [plain(slug), chainId.toString()].includes(plain(typed)),
  );
}

/** `HONGBAO_ENDPOINTS`, such as `sepolia=URL,URL base=URL`, replaces the public ones. */
function urlsOf({ slug, endpoints }: KnownNetwork): string[] {
  const setting = process.env.HONGBAO_ENDPOINTS?.split(/\s+/).find((each) =>
    each.startsWith(`${slug}=`),
  );
  return setting?.slice(slug.length + 1).split(',') ?? endpoints.map(({ url }) => url);
}

/** A known chain, reached through its public endpoints. */
export function publicNetwork(known: KnownNetwork): Network {
  const { name, chainId, confirmations, explorerUrl } = known;
  const [rpcUrl, ...spareUrls] = urlsOf(known);
  return { ...networkNumbered(chainId), name, confirmations, explorerUrl, rpcUrl, spareUrls };
}

/** What a user is told before a known chain's public endpoints are first contacted. */
export function privacyNotice({ name, endpoints: [first, second] }: KnownNetwork): string {
  return `${name} is reached through public nodes run by ${first.operator} and ${second.operator}. They will see your addresses and your IP address.`;
}
