import { HongbaoError } from '#shared/errors';
import type { NetworkDraft, NewNetworkDraft, NodeFindings } from '#shared/ipc/networks';
import { knownNetworkOf } from '#shared/known-networks';
import { MAX_NODE_URLS, networkSchema, nodeUrlsOf, withNodes, type Network } from '#shared/network';
import { firstIssue, type Hex } from '#shared/primitives';
import { counted, visible } from '#shared/text';
import { isLoopback, parseNodeUrl, parseUrl } from '#shared/url';
import { operatorOf, publicNetwork } from './named-networks';
import type { Networks } from './networks';

const MAX_NETWORKS = 100;

/** Turns what the user picked or typed into saved networks, one for each chain. */
export class NetworkSetup {
  constructor(
    private readonly networks: Networks,
    private readonly assertAllowed: (url: string) => void,
  ) {}

  /** What adding this node would add. */
  async probe(rpcUrl: string): Promise<NodeFindings> {
    const network = await this.#asNew(await this.#networkAt(rpcUrl));
    const { chainId, name, confirmations, explorerUrl } = network;
    return { chainId, name, confirmations, explorerUrl };
  }

  /** The chain that the user's own nodes are on. */
  async add(urls: string | string[], draft: NewNetworkDraft): Promise<Network> {
    const [first = '', ...spares] = [urls].flat();
    const network = await this.#asNew(await this.#networkAt(first));
    const own = withOwnNodes(network, spares);
    await this.#assertOnChain(network, spares);
    return this.#save(draft.withPublicNodes ? this.#withPublicNodes(own) : own, draft);
  }

  /** Contacts nothing: the chain id is known, and every connection is held to it. */
  async addKnown(chainId: bigint, draft: NetworkDraft = {}): Promise<Network> {
    return this.#save(await this.#asNew(this.#publicNetworkOn(chainId)), draft);
  }

  async edit(id: string, draft: NetworkDraft): Promise<Network> {
    return this.#save(await this.networks.get(id), draft);
  }

  async addNodes(id: string, urls: string[], { withPublicNodes = false } = {}): Promise<Network> {
    await this.#assertOnChain(await this.networks.get(id), urls);
    // Read again: while a slow node was asked, another may have been moved or removed.
    const own = withOwnNodes(await this.networks.get(id), urls);
    return this.#save(withPublicNodes ? this.#withPublicNodes(own) : own);
  }

  /** Places count from 0. */
  async moveNode(id: string, place: number, to: number): Promise<Network> {
    const saved = await this.networks.get(id);
    nodeAt(saved, to);
    const urls = nodeUrlsOf(saved).toSpliced(place, 1).toSpliced(to, 0, nodeAt(saved, place));
    return this.#save(withNodes(saved, urls));
  }

  async removeNode(id: string, place: number): Promise<Network> {
    const saved = await this.networks.get(id);
    nodeAt(saved, place);
    const urls = nodeUrlsOf(saved).toSpliced(place, 1);
    if (urls.length > 0) return this.#save(withNodes(saved, urls));
    const message = `That is the only node of ${saved.name}. Add another first, or remove the network.`;
    throw new HongbaoError('invalid-input', message);
  }

  /** Checks the saved URL again, since a restored backup may have brought it. */
  explorerLink(network: Network, transactionHash: Hex): string {
    if (network.explorerUrl === undefined)
      throw new HongbaoError('not-found', `Give ${network.name} an explorer in Settings first.`);
    const base = explorerBase(network.explorerUrl);
    this.assertAllowed(base);
    return `${base}/tx/${transactionHash}`;
  }

  async #networkAt(rpcUrl: string): Promise<Network> {
    const { href, hostname } = parseNodeUrl(rpcUrl);
    this.assertAllowed(href);
    const network = await this.networks.probe(href);
    const known = knownNetworkOf(network.chainId);
    if (!known) return isLoopback(hostname) ? { ...network, name: 'Local chain' } : network;
    const { name, confirmations, explorerUrl } = known;
    return { ...network, name, confirmations, explorerUrl };
  }

  async #assertOnChain({ name, chainId }: Network, urls: string[]): Promise<void> {
    for (const url of urls) {
      const found = await this.#networkAt(url);
      if (found.chainId === chainId) continue;
      const message = `That node is on chain ${found.chainId}, but ${name} is chain ${chainId}.`;
      throw new HongbaoError('wrong-network', message);
    }
  }

  #withPublicNodes(network: Network): Network {
    const spares = nodeUrlsOf(this.#publicNetworkOn(network.chainId));
    const urls = [...new Set([...nodeUrlsOf(network), ...spares])];
    assertRoomFor(urls);
    return withNodes(network, urls);
  }

  #publicNetworkOn(chainId: bigint): Network {
    const known = knownNetworkOf(chainId);
    if (!known)
      throw new HongbaoError('not-found', `Hongbao knows no public node on chain ${chainId}.`);
    const network = publicNetwork(known);
    for (const url of nodeUrlsOf(network)) this.assertAllowed(url);
    return network;
  }

  async #asNew(network: Network): Promise<Network> {
    const all = await this.networks.all();
    const twin = all.find(({ chainId, playMoney }) => chainId === network.chainId && !playMoney);
    if (twin) {
      const message = `Chain ${twin.chainId} is already here, as ${twin.name}. Add a node to that one, or remove it.`;
      throw new HongbaoError('already-exists', message);
    }
    if (all.length > MAX_NETWORKS)
      throw new HongbaoError('limit-exceeded', `Hongbao keeps up to ${MAX_NETWORKS} networks.`);
    const isTaken = all.some(({ name }) => name.toLowerCase() === network.name.toLowerCase());
    return isTaken ? { ...network, name: `Chain ${network.chainId}` } : network;
  }

  async #save(base: Network, draft: NetworkDraft = {}): Promise<Network> {
    const explorer = (draft.explorerUrl ?? base.explorerUrl)?.trim();
    const { data: network, error } = networkSchema.safeParse({
      ...base,
      chainId: base.chainId.toString(),
      name: visible((draft.name ?? base.name).trim()),
      confirmations: draft.confirmations ?? base.confirmations,
      explorerUrl: explorer ? explorerBase(explorer) : undefined,
    });
    if (error) throw new HongbaoError('invalid-input', `Not accepted: ${firstIssue(error)}.`);
    const others = (await this.networks.all()).filter(({ id }) => id !== network.id);
    if (others.some(({ name }) => name.toLowerCase() === network.name.toLowerCase()))
      throw new HongbaoError('already-exists', `Another network is called ${network.name}.`);
    await this.networks.save(network);
    return network;
  }
}

/** The user's own nodes go ahead of public ones, which then hear nothing until they are needed. */
function withOwnNodes(network: Network, typed: string[]): Network {
  const present = nodeUrlsOf(network);
  const added = typed.map((url) => parseNodeUrl(url).href);
  const firstPublic = present.findIndex((url) => operatorOf(network.chainId, url));
  const urls = present.toSpliced(firstPublic < 0 ? present.length : firstPublic, 0, ...added);
  if (new Set(urls).size < urls.length)
    throw new HongbaoError('already-exists', `${network.name} has that node already.`);
  assertRoomFor(urls);
  return withNodes(network, urls);
}

function explorerBase(text: string): string {
  const { origin, pathname } = parseUrl(text, 'An explorer’s address', ['https', 'http']);
  return origin + pathname.replace(/\/+$/, '');
}

function nodeAt(network: Network, place: number): string {
  const urls = nodeUrlsOf(network);
  const url = urls[place];
  if (url !== undefined) return url;
  const message = `There is no such node: ${network.name} has ${counted(urls.length, 'node')}.`;
  throw new HongbaoError('not-found', message);
}

function assertRoomFor(urls: string[]): void {
  if (urls.length <= MAX_NODE_URLS) return;
  const message = `A network has up to ${MAX_NODE_URLS} nodes, and this would make ${urls.length}.`;
  throw new HongbaoError('limit-exceeded', message);
}
