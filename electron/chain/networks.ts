import { join } from 'node:path';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { networkSchema, nodeUrlsOf, type Network } from '#shared/network';
import { partyBehind } from '#shared/party/rules';
import { PRACTICE_NETWORK } from '#shared/practice';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';
import { Emitter } from '../support/emitter';
import type { SystemProxy } from '../support/proxy';
import type { Chain } from './chain';
import { chainAt, probeNode } from './connect';

const schema = z.object({ selected: z.string(), networks: z.array(networkSchema) });

export interface NetworkSources {
  /** The practice chain's URL as of now. */
  locatePractice(): Promise<string>;
  /** The same for a party's play-money chain. */
  locateParty(id: string): Promise<string>;
  /** Throws for a URL that this copy of the app may not contact. */
  assertAllowed(url: string): void;
  systemProxy?: SystemProxy | undefined;
}

/** The practice network and those the user added, with one shared connection to each. */
export class Networks {
  /** Fires when the list, the selection or a node's health changes. */
  readonly changed = new Emitter();
  readonly #file: SettingsFile<typeof schema>;
  readonly #chains = new Map<string, Chain>();

  constructor(
    dataFolder: string,
    private readonly sources: NetworkSources,
  ) {
    const initial = { selected: PRACTICE_NETWORK.id, networks: [] };
    this.#file = new SettingsFile(
      join(dataFolder, 'networks.json'),
      new StoredFormat(1, schema),
      initial,
    );
    this.#file.changed.subscribe(() => this.changed.emit());
  }

  async all(): Promise<Network[]> {
    return [PRACTICE_NETWORK, ...(await this.#file.read()).networks];
  }

  async selected(): Promise<Network> {
    const { selected, networks } = await this.#file.read();
    return networks.find(({ id }) => id === selected) ?? PRACTICE_NETWORK;
  }

  async get(id: string): Promise<Network> {
    const network = (await this.all()).find((each) => each.id === id);
    if (!network) throw new HongbaoError('not-found', 'There is no such network.');
    return network;
  }

  async select(id: string): Promise<void> {
    await this.get(id);
    await this.#file.update((stored) => ({ ...stored, selected: id }));
  }

  /** Adds a network, or replaces the one with its id. */
  async save(network: Network): Promise<void> {
    assertNotPractice(network.id);
    const before = (await this.all()).find(({ id }) => id === network.id);
    await this.#file.update((stored) => {
      const place = stored.networks.findIndex(({ id }) => id === network.id);
      const networks =
        place < 0 ? [...stored.networks, network] : stored.networks.with(place, network);
      return { ...stored, networks };
    });
    if (before && nodeUrlsOf(before).join() !== nodeUrlsOf(network).join())
      this.#hangUp(network.id);
  }

  /** Its tokens and activity are kept, and are there again if the chain is added again. */
  async remove(id: string): Promise<void> {
    assertNotPractice(id);
    await this.#file.update(({ selected, networks }) => ({
      selected: selected === id ? PRACTICE_NETWORK.id : selected,
      networks: networks.filter((network) => network.id !== id),
    }));
    this.#hangUp(id);
  }

  async current(): Promise<Chain> {
    return this.chain(await this.selected());
  }

  /**
   * The connection to a network. Each time it connects it prefers the URLs now saved under that id,
   * so a game in progress follows the user to a working node, and outlives the network's removal.
   */
  chain(network: Network): Chain {
    const { id, chainId, confirmations, name } = network;
    const key = [id, chainId, confirmations, name, ...nodeUrlsOf(network)].join();
    const known = this.#chains.get(key);
    if (known) return known;

    const chain = chainAt(network, () => this.#locate(network), this.sources.systemProxy);
    chain.node.healthChanged.subscribe(() => this.changed.emit());
    this.#chains.set(key, chain);
    return chain;
  }

  /** By its name, id or chain id. From the end, since local chains share the practice network's. */
  async find(typed: string): Promise<Network | undefined> {
    return (await this.all()).findLast(({ id, name, chainId }) =>
      [id, name.toLowerCase(), chainId.toString()].includes(typed.trim().toLowerCase()),
    );
  }

  /** The saved network on a chain. Other local chains share the practice network's id. */
  async withChainId(chainId: bigint): Promise<Network | undefined> {
    return (await this.all()).find((each) => each.chainId === chainId && !each.playMoney);
  }

  /** The network that a node is on. Nothing is saved. */
  probe(rpcUrl: string): Promise<Network> {
    return probeNode(rpcUrl, this.sources.systemProxy);
  }

  close(): void {
    for (const chain of this.#chains.values()) chain.close();
  }

  #hangUp(id: string): void {
    for (const { network, node } of this.#chains.values()) if (network.id === id) node.reconnect();
  }

  async #locate(network: Network): Promise<string[]> {
    if (network.id === PRACTICE_NETWORK.id) return [await this.sources.locatePractice()];
    const party = partyBehind(network);
    if (party) return [await this.sources.locateParty(party)];
    const saved = await this.all().catch(() => []);
    const urls = nodeUrlsOf(saved.find(({ id }) => id === network.id) ?? network);
    if (urls.length === 0)
      throw new HongbaoError('not-found', `Add a node for ${network.name} first.`);
    for (const url of urls) this.sources.assertAllowed(url);
    return urls;
  }
}

function assertNotPractice(id: string): void {
  if (id !== PRACTICE_NETWORK.id) return;
  throw new HongbaoError('forbidden', 'The practice network cannot be changed or removed.');
}
