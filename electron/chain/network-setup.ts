import { HongbaoError } from '#shared/errors';
import type { NetworkDraft, NodeFindings } from '#shared/ipc/networks';
import { networkSchema, type Network } from '#shared/network';
import { firstIssue, type Hex } from '#shared/primitives';
import { visible } from '#shared/text';
import { isLoopback, parseNodeUrl, parseUrl } from '#shared/url';
import type { Networks } from './networks';

const MAX_NETWORKS = 100;

/** Starting points for the user to change. Quick blocks need more of them for the same safety. */
const WELL_KNOWN = new Map<bigint, { name: string; confirmations: number }>([
  [1n, { name: 'Ethereum', confirmations: 3 }],
  [10n, { name: 'OP Mainnet', confirmations: 10 }],
  [8453n, { name: 'Base', confirmations: 10 }],
  [42_161n, { name: 'Arbitrum One', confirmations: 40 }],
  [11_155_111n, { name: 'Sepolia', confirmations: 3 }],
]);

/** Turns what the user typed into saved networks, one for each chain. */
export class NetworkSetup {
  constructor(
    private readonly networks: Networks,
    private readonly assertAllowed: (url: string) => void,
  ) {}

  /** What adding this node would add. */
  async probe(rpcUrl: string): Promise<NodeFindings> {
    const { chainId, name, confirmations } = await this.#newNetworkAt(rpcUrl);
    return { chainId, name, confirmations };
  }

  async add(rpcUrl: string, draft: NetworkDraft): Promise<Network> {
    return this.#save(await this.#newNetworkAt(rpcUrl), draft);
  }

  /** A new URL must lead to the same chain. Without one, the node need not be up. */
  async edit(id: string, draft: NetworkDraft, rpcUrl?: string): Promise<Network> {
    const saved = await this.networks.get(id);
    const found = rpcUrl === undefined ? saved : await this.#networkAt(rpcUrl);
    if (found.chainId !== saved.chainId) {
      const message = `That node is on chain ${found.chainId}, but ${saved.name} is chain ${saved.chainId}.`;
      throw new HongbaoError('wrong-network', message);
    }
    return this.#save({ ...saved, rpcUrl: found.rpcUrl }, draft);
  }

  /** Checks the saved URL again, since a restored backup may have brought it. */
  explorerLink(network: Network, transactionHash: Hex): string {
    if (network.explorerUrl === undefined)
      throw new HongbaoError('not-found', `Give ${network.name} an explorer in Settings first.`);
    return `${this.#explorerBase(network.explorerUrl)}/tx/${transactionHash}`;
  }

  async #networkAt(rpcUrl: string): Promise<Network> {
    const { href, hostname } = parseNodeUrl(rpcUrl);
    this.assertAllowed(href);
    const network = await this.networks.probe(href);
    const known = WELL_KNOWN.get(network.chainId);
    return { ...network, ...known, ...(isLoopback(hostname) && !known && { name: 'Local chain' }) };
  }

  async #newNetworkAt(rpcUrl: string): Promise<Network> {
    const network = await this.#networkAt(rpcUrl);
    const all = await this.networks.all();
    const twin = all.find(({ chainId, playMoney }) => chainId === network.chainId && !playMoney);
    if (twin) {
      const message = `Chain ${twin.chainId} is already here, as ${twin.name}. Edit or remove that one.`;
      throw new HongbaoError('already-exists', message);
    }
    if (all.length > MAX_NETWORKS)
      throw new HongbaoError('limit-exceeded', `Hongbao keeps up to ${MAX_NETWORKS} networks.`);
    const isTaken = all.some(({ name }) => name === network.name);
    return isTaken ? { ...network, name: `Chain ${network.chainId}` } : network;
  }

  async #save(base: Network, draft: NetworkDraft): Promise<Network> {
    const explorer = (draft.explorerUrl ?? base.explorerUrl)?.trim();
    const { data: network, error } = networkSchema.safeParse({
      ...base,
      chainId: base.chainId.toString(),
      name: visible((draft.name ?? base.name).trim()),
      confirmations: draft.confirmations ?? base.confirmations,
      explorerUrl: explorer ? this.#explorerBase(explorer) : undefined,
    });
    if (error) throw new HongbaoError('invalid-input', `Not accepted: ${firstIssue(error)}.`);
    const others = (await this.networks.all()).filter(({ id }) => id !== network.id);
    if (others.some(({ name }) => name.toLowerCase() === network.name.toLowerCase()))
      throw new HongbaoError('already-exists', `Another network is called ${network.name}.`);
    await this.networks.save(network);
    return network;
  }

  #explorerBase(text: string): string {
    const { origin, pathname } = parseUrl(text, 'An explorer’s address', ['https', 'http']);
    this.assertAllowed(origin);
    return origin + pathname.replace(/\/+$/, '');
  }
}
