import { ETH, type Currency } from './amount';

/** A node that anyone may use without an account. Its operator sees what is asked of it. */
export interface PublicEndpoint {
  operator: string;
  url: string;
}

export interface KnownNetwork {
  /** What it is called on the command line. */
  slug: string;
  /** What else people call it. */
  aliases: string[];
  name: string;
  chainId: bigint;
  coin: Currency;
  /** Its coin has no value. */
  isForTesting: boolean;
  explorerUrl: string;
  /** Quick blocks need more of them for the same safety. */
  confirmations: number;
  /** Of different operators, in the order that they are tried. */
  endpoints: [PublicEndpoint, PublicEndpoint];
}

const coin = (symbol: string): Currency => ({ symbol, decimals: 18 });
const publicNode = (name: string) => ({
  operator: 'Allnodes',
  url: `https://${name}-rpc.publicnode.com/`,
});
const drpc = (name: string) => ({ operator: 'dRPC', url: `https://${name}.drpc.org/` });

export const KNOWN_NETWORKS: KnownNetwork[] = [
  {
    slug: 'ethereum',
    aliases: ['mainnet', 'eth', 'ethereum-mainnet'],
    name: 'Ethereum',
    chainId: 1n,
    coin: ETH,
    isForTesting: false,
    explorerUrl: 'https://etherscan.io',
    confirmations: 3,
    endpoints: [publicNode('ethereum'), drpc('eth')],
  },
  {
    slug: 'sepolia',
    aliases: ['ethereum-sepolia'],
    name: 'Sepolia',
    chainId: 11_155_111n,
    coin: ETH,
    isForTesting: true,
    explorerUrl: 'https://sepolia.etherscan.io',
    confirmations: 3,
    endpoints: [
      publicNode('ethereum-sepolia'),
      { operator: 'Tenderly', url: 'https://sepolia.gateway.tenderly.co/' },
    ],
  },
  {
    slug: 'base',
    aliases: ['base-mainnet'],
    name: 'Base',
    chainId: 8453n,
    coin: ETH,
    isForTesting: false,
    explorerUrl: 'https://basescan.org',
    confirmations: 10,
    endpoints: [{ operator: 'Coinbase', url: 'https://mainnet.base.org/' }, publicNode('base')],
  },
  {
    slug: 'base-sepolia',
    aliases: [],
    name: 'Base Sepolia',
    chainId: 84_532n,
    coin: ETH,
    isForTesting: true,
    explorerUrl: 'https://sepolia.basescan.org',
    confirmations: 10,
    endpoints: [
      { operator: 'Coinbase', url: 'https://sepolia.base.org/' },
      publicNode('base-sepolia'),
    ],
  },
  {
    slug: 'op-mainnet',
    aliases: ['op', 'optimism'],
    name: 'OP Mainnet',
    chainId: 10n,
    coin: ETH,
    isForTesting: false,
    explorerUrl: 'https://optimistic.etherscan.io',
    confirmations: 10,
    endpoints: [
      { operator: 'OP Labs', url: 'https://mainnet.optimism.io/' },
      publicNode('optimism'),
    ],
  },
  {
    slug: 'arbitrum-one',
    aliases: ['arbitrum', 'arb', 'arb1'],
    name: 'Arbitrum One',
    chainId: 42_161n,
    coin: ETH,
    isForTesting: false,
    explorerUrl: 'https://arbiscan.io',
    confirmations: 40,
    endpoints: [
      { operator: 'Offchain Labs', url: 'https://arb1.arbitrum.io/rpc' },
      publicNode('arbitrum-one'),
    ],
  },
  {
    slug: 'polygon',
    aliases: ['polygon-pos', 'pol', 'matic'],
    name: 'Polygon',
    chainId: 137n,
    coin: coin('POL'),
    isForTesting: false,
    explorerUrl: 'https://polygonscan.com',
    confirmations: 10,
    endpoints: [publicNode('polygon-bor'), drpc('polygon')],
  },
  {
    slug: 'gnosis',
    aliases: ['gnosis-chain', 'xdai'],
    name: 'Gnosis',
    chainId: 100n,
    coin: coin('xDAI'),
    isForTesting: false,
    explorerUrl: 'https://gnosis.blockscout.com',
    confirmations: 5,
    endpoints: [{ operator: 'Gnosis', url: 'https://rpc.gnosischain.com/' }, publicNode('gnosis')],
  },
  {
    slug: 'bnb-chain',
    aliases: ['bnb', 'bsc', 'bnb-smart-chain', 'binance'],
    name: 'BNB Chain',
    chainId: 56n,
    coin: coin('BNB'),
    isForTesting: false,
    explorerUrl: 'https://bscscan.com',
    confirmations: 15,
    // BNB Chain's own serves no logs, so it comes second.
    endpoints: [
      publicNode('bsc'),
      { operator: 'BNB Chain', url: 'https://bsc-dataseed.bnbchain.org/' },
    ],
  },
];

export function knownNetworkOf(chainId: bigint): KnownNetwork | undefined {
  return KNOWN_NETWORKS.find((known) => known.chainId === chainId);
}

/** What a chain pays its fees in. An unknown chain's coin is shown as ETH. */
export function coinOf({ chainId }: { chainId: bigint }): Currency {
  return knownNetworkOf(chainId)?.coin ?? ETH;
}

/** What a user is told before a known chain's public endpoints are first contacted. */
export function privacyNotice({ name, endpoints: [first, second] }: KnownNetwork): string {
  return `The public nodes for ${name} are run by ${first.operator} and ${second.operator}. They will see your addresses and your IP address.`;
}

/** The known chains that none of these networks is on. */
export function notYetAdded(networks: { chainId: bigint }[]): KnownNetwork[] {
  return KNOWN_NETWORKS.filter(
    (known) => !networks.some(({ chainId }) => chainId === known.chainId),
  );
}
