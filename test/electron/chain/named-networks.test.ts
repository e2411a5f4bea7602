import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { findKnownNetwork, publicNetwork, shownNodesOf } from '#electron/chain/named-networks';
import { NetworkSetup } from '#electron/chain/network-setup';
import { KnownHosts } from '#electron/game/player/known-hosts';
import { walletSections } from '#electron/services/backup-sections';
import { createChainServices } from '#electron/services/chains';
import { silentLog } from '#electron/support/log';
import { formatInvite } from '#shared/game/invite';
import { KNOWN_NETWORKS } from '#shared/known-networks';
import { networkNumbered, nodeUrlsOf, withNodes } from '#shared/network';
import { runCli } from '#test/support/cli';
import { startNode, startProxy } from '#test/support/faulty-node';
import { temporaryFolder } from '#test/support/folders';
import { randomAddress } from '#test/support/odd-tokens';

const KEY = 'k3y0f7h3n0d3';
const POLYGON = 137n;

let node, otherNode;
beforeAll(async () => ([node, otherNode] = await Promise.all([startNode(137), startNode(99)])));
afterAll(() => Promise.all([node.stop(), otherNode.stop()]));
afterEach(() => vi.unstubAllEnvs());

/** Stands in for Polygon's two public endpoints. */
async function standIns() {
  const proxies = [await startProxy(node.url), await startProxy(node.url)];
  onTestFinished(() => proxies.forEach((proxy) => proxy.stop()));
  vi.stubEnv('HONGBAO_ENDPOINTS', `polygon=${proxies.map(({ url }) => url).join()}`);
  return {
    urls: proxies.map(({ url }) => `${url}/`),
    heard: () => proxies.flatMap(({ methods }) => methods),
  };
}

function open() {
  const dataFolder = temporaryFolder();
  const chains = createChainServices({ dataFolder, log: silentLog, loopbackOnly: true });
  onTestFinished(chains.stop);
  const { networks, assertAllowed } = chains;
  return { dataFolder, networks, setup: new NetworkSetup(networks, assertAllowed) };
}

const own = (name) => `${node.url}/?${name}`;

describe('the known networks', () => {
  it.each([
    ['mainnet', 1n],
    [' Base  Sepolia ', 84_532n],
    ['optimism', 10n],
    ['arbitrum', 42_161n],
    ['BSC', 56n],
    ['bnb', 56n],
    ['137', 137n],
    ['1.0', undefined],
    ['', undefined],
  ])('take “%s” for chain %s', (typed, chainId) =>
    expect(findKnownNetwork(typed)?.chainId).toBe(chainId),
  );

  it.each(KNOWN_NETWORKS)('give $name its own names and two operators', (known) => {
    for (const name of [known.name, known.slug, ...known.aliases])
      expect(findKnownNetwork(name)).toBe(known);
    expect(new Set(known.endpoints.map(({ operator }) => operator)).size).toBe(2);
    for (const { url } of known.endpoints) expect(url).toBe(`https:${new URL(url).href.slice(6)}`);
  });

  it('have no endpoint in a test that gives them none', () => {
    for (const known of KNOWN_NETWORKS) expect(() => publicNetwork(known)).toThrow('names no node');
  });

  it('show their own endpoints whole, and any other node masked', () => {
    vi.stubEnv('HONGBAO_ENDPOINTS', undefined);
    const network = publicNetwork(findKnownNetwork('sepolia'));
    const [first] = nodeUrlsOf(network);
    expect(shownNodesOf(withNodes(network, [first, first + KEY]))).toEqual([
      { address: 'https://ethereum-sepolia-rpc.publicnode.com', operator: 'Allnodes' },
      { address: 'https://….publicnode.com/…' },
    ]);
  });
});

describe('setting up a network', () => {
  it('by name contacts nothing', async () => {
    const { urls, heard } = await standIns();
    const { setup } = open();
    const added = await setup.addKnown(POLYGON);
    expect(added).toMatchObject({ name: 'Polygon', confirmations: 10, playMoney: false });
    expect(nodeUrlsOf(added)).toEqual(urls);
    expect(heard()).toEqual([]);
    await expect(setup.addKnown(POLYGON)).rejects.toThrow('already here');
    await expect(setup.addKnown(99n)).rejects.toThrow('no public node on chain 99');
  });

  it('saves no public node and opens no explorer that this copy of the app may not', async () => {
    await standIns();
    const { setup, networks } = open();
    const forbidding = new NetworkSetup(networks, () => {
      throw new Error('not allowed');
    });
    await expect(forbidding.addKnown(POLYGON)).rejects.toThrow('not allowed');
    const added = await setup.add(node.url, {});
    const asSpares = forbidding.addNodes(added.id, [], { withPublicNodes: true });
    await expect(asSpares).rejects.toThrow('not allowed');
    expect(() => setup.explorerLink(added, '0x12')).toThrow('only to this computer');
  });

  it('on an own node takes the chain’s facts, and public spares only when asked', async () => {
    const { urls, heard } = await standIns();
    const alone = await open().setup.add(own('a'), {});
    const facts = { name: 'Polygon', confirmations: 10, explorerUrl: 'https://polygonscan.com' };
    expect(alone).toMatchObject(facts);
    expect(nodeUrlsOf(alone)).toEqual([own('a')]);
    const backed = await open().setup.add(own('a'), { withPublicNodes: true });
    expect(nodeUrlsOf(backed)).toEqual([own('a'), ...urls]);
    expect(heard()).toEqual([]);
  });

  it('adds own nodes ahead of public ones, and moves and removes any', async () => {
    const [first, second] = (await standIns()).urls;
    const { setup, networks } = open();
    const { id } = await setup.addKnown(POLYGON);
    const saved = async () => nodeUrlsOf(await networks.get(id));
    await setup.addNodes(id, [own('a')]);
    await setup.addNodes(id, [own('b')]);
    expect(await saved()).toEqual([own('a'), own('b'), first, second]);
    await setup.moveNode(id, 0, 2);
    await setup.removeNode(id, 3);
    await setup.edit(id, { name: 'Koi' });
    expect(await saved()).toEqual([own('b'), first, own('a')]);
    await setup.addNodes(id, [], { withPublicNodes: true });
    expect(await saved()).toEqual([own('b'), first, own('a'), second]);
  });

  it('does not bring back a node that is removed while a new one is asked', async () => {
    const [, second] = (await standIns()).urls;
    const { setup } = open();
    const { id } = await setup.addKnown(POLYGON);
    const slow = await startProxy(node.url);
    onTestFinished(slow.stop);
    let removal;
    slow.fault = async () => void (await (removal ??= setup.removeNode(id, 0)));
    expect(nodeUrlsOf(await setup.addNodes(id, [slow.url]))).toEqual([`${slow.url}/`, second]);
  });

  it('refuses a node on another chain, a repeat, a sixth, and taking the last', async () => {
    await standIns();
    const { setup, networks } = open();
    await expect(setup.add([node.url, otherNode.url], {})).rejects.toThrow('on chain 99');
    const added = await setup.add(own('a'), {});
    const { id } = added;
    await expect(setup.addNodes(id, [otherNode.url])).rejects.toThrow('on chain 99');
    await expect(setup.addNodes(id, [` ${own('a')}`])).rejects.toThrow('has that node already');
    await expect(setup.addNodes(id, [...'bcdef'].map(own))).rejects.toThrow('up to 5 nodes');
    await expect(
      setup.addNodes(id, [...'bcd'].map(own), { withPublicNodes: true }),
    ).rejects.toThrow('this would make 6');
    await expect(setup.removeNode(id, 0)).rejects.toThrow('the only node');
    await expect(setup.removeNode(id, 1)).rejects.toThrow('no such node');
    await expect(setup.moveNode(id, 0, 1)).rejects.toThrow('no such node');
    expect((await networks.all()).slice(1)).toEqual([added]);
  });
});

describe('an invite for a chain that is not added', () => {
  const accept = (chainId) => {
    const { dataFolder, networks } = open();
    const parties = { escrow: randomAddress(), provider: randomAddress() };
    const link = formatInvite({ hostUrl: node.url.replace('http', 'ws'), chainId, ...parties });
    return new KnownHosts(dataFolder, networks, undefined).accept(link);
  };

  it('names a known one, before its host is contacted', () =>
    expect(accept(POLYGON)).resolves.toEqual({ missingChain: POLYGON }));

  it('is refused for any other', () =>
    expect(accept(99n)).rejects.toThrow('Add a network for it first'));
});

describe('a backup', () => {
  const sectionOf = ({ dataFolder, networks }) =>
    walletSections(dataFolder, undefined, networks).find(({ name }) => name === 'networks');
  async function itemFor(urls) {
    const wallet = open();
    await wallet.networks.save(withNodes(networkNumbered(42_161n), urls));
    return (await sectionOf(wallet).collect())[0];
  }

  it.each([
    ['https://spare.example/', false],
    ['https://arb1.arbitrum.io/rpc', false],
    [`https://spare.example/${KEY}`, true],
    [`https://spare.example/?${KEY}`, true],
    [`https://me:${KEY}@spare.example/`, true],
    [`https://${KEY}${KEY}.spare.example/`, true],
  ])('of a network with the spare %s is secret: %s', async (spare, secret) =>
    expect(await itemFor(['https://node.example/', spare])).toMatchObject({ secret }),
  );

  it('brings spares back, unless one is no node’s URL', async () => {
    const item = await itemFor([own('a'), own('b')]);
    const wallet = open();
    const forged = { ...item, content: item.content.replace(own('b'), 'file:///b') };
    expect(() => sectionOf(wallet).check(forged)).toThrow('must be a URL');
    await sectionOf(wallet).restore(item);
    expect(nodeUrlsOf(await wallet.networks.get(item.id))).toEqual([own('a'), own('b')]);
  });
});

describe('hongbao network', () => {
  function command() {
    const flags = ['--datadir', temporaryFolder(), 'network'];
    return (args, input = '') => runCli([...flags, ...args], { input });
  }

  it('adds by name, says who will see the addresses, and contacts nothing', async () => {
    const { urls, heard } = await standIns();
    const network = command();
    expect((await network(['list'])).stderr).toContain('polygon, gnosis');
    const { status, stdout, stderr } = await network(['add', 'matic', '--json']);
    expect(status).toBe(0);
    expect(stderr).toContain('run by Allnodes and dRPC. They will see your addresses');
    const nodes = urls.map((url) => url.slice(0, -1));
    expect(JSON.parse(stdout)).toEqual({
      ...{ id: 'chain-137', name: 'Polygon', chainId: '137', confirmations: 10, playMoney: false },
      ...{ node: nodes[0], nodes, explorer: 'https://polygonscan.com', coin: 'POL' },
    });
    expect((await network(['list'])).stderr).toContain('arbitrum-one, gnosis');
    expect(heard()).toEqual([]);
    expect((await network(['remove', 'matic'])).stdout).toBe('Removed Polygon.\n');
  });

  it('takes several nodes, then more and fewer, and never prints a key', async () => {
    const [, second] = (await standIns()).urls;
    const network = command();
    const results = [
      await network(['add', node.url, '-', '--json'], `${own(KEY)}\r\n${own('b')}\n`),
      await network(['remove-node', 'polygon', '3', '--json']),
      await network(['add-node', 'polygon', own(`${KEY}2`), '--public', '--json']),
      await network(['remove-node', '137', '4', '--json']),
    ];
    const lists = results.map(({ stdout }) => JSON.parse(stdout).nodes);
    expect(lists.map(({ length }) => length)).toEqual([3, 2, 5, 4]);
    expect(lists[3]).toEqual([node.url, `${node.url}/…`, `${node.url}/…`, second.slice(0, -1)]);
    const wasTold = results.map(({ stderr }) => stderr.includes('will see your addresses'));
    expect(wasTold).toEqual([false, false, true, false]);
    expect(JSON.stringify(results)).not.toContain(KEY);
  });

  it('explains what it cannot add', async () => {
    const network = command();
    const mistyped = await network(['add', `node.example/${KEY}`]);
    expect(mistyped).toMatchObject({ status: 1, stderr: expect.stringContaining('sepolia, base') });
    expect(mistyped.stderr).not.toContain(KEY);
    expect((await network(['add', 'base'])).stderr).toContain('names no node for Base');
    expect((await network(['add-node', 'base'])).status).toBe(2);
    expect((await network(['add-node', 'base', node.url])).stderr).toContain('no such network');
  });
});
