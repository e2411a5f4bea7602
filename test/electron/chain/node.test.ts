import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { connectNode } from '#test/support/connect';
import { NetworkSetup } from '#electron/chain/network-setup';
import { watchHealth } from '#electron/chain/health-watch';
import { createChainServices } from '#electron/services/chains';
import { silentLog } from '#electron/support/log';
import { maskNodeUrl } from '#shared/node-url';
import { runCli } from '#test/support/cli';
import { startNode, startProxy } from '#test/support/faulty-node';
import { temporaryFolder } from '#test/support/folders';
import { randomAddress } from '#test/support/odd-tokens';

const KEY = 'k3y0f7h3n0d3';
let node, otherNode;
beforeAll(async () => ([node, otherNode] = await Promise.all([startNode(), startNode(99)])));
afterAll(() => Promise.all([node.stop(), otherNode.stop()]));

async function proxied() {
  const proxy = await startProxy(node.url);
  onTestFinished(proxy.stop);
  return proxy;
}

async function connect(scheme = 'http') {
  const proxy = await proxied();
  const chain = await connectNode(`${proxy.url.replace('http', scheme)}/v3/${KEY}#note`);
  onTestFinished(() => chain.close());
  await chain.head();
  return { proxy, chain };
}

const refusal = (message, code = -32_000) => ({ error: { code, message } });
const outcome = (promise) =>
  promise.then(
    () => 'ok',
    ({ code }) => code,
  );

describe.each(['http', 'ws'])('a node over %s', (scheme) => {
  it('is asked nothing else once a new connection leads to another chain', async () => {
    const { proxy, chain } = await connect(scheme);
    proxy.target = otherNode.url;
    await proxy.hangUp();
    proxy.requests = [];
    await expect.poll(() => outcome(chain.head())).toBe('wrong-network');
    expect(proxy.methods).toEqual(['eth_chainId']);
    expect(chain.node.health).toMatchObject({
      state: 'wrong-chain',
      problem: expect.stringContaining('chain 99'),
    });

    proxy.target = node.url;
    await expect.poll(() => outcome(chain.head())).toBe('ok');
    expect(chain.node.health).toEqual({ state: 'ok' });
  });

  it('shows as down, is spared while backing off, and recovers', async () => {
    const { proxy, chain } = await connect(scheme);
    proxy.fault = () => 'cut';
    expect(await outcome(chain.head())).toBe('network-unreachable');
    expect(chain.node.health.state).toBe('down');
    proxy.requests = [];
    await Promise.all(Array.from({ length: 50 }, () => outcome(chain.head())));
    expect(proxy.methods).toEqual([]);

    proxy.fault = undefined;
    await expect.poll(() => outcome(chain.head())).toBe('ok');
  });

  it('shows as rate-limiting, and is asked again until it answers', async () => {
    const { proxy, chain } = await connect(scheme);
    const states = [];
    chain.node.healthChanged.subscribe(() => states.push(chain.node.health.state));
    const limits = [scheme === 'http' ? { status: 429 } : refusal('Rate limit exceeded', -32_005)];
    proxy.fault = () => limits.pop();
    expect(await outcome(chain.head())).toBe('ok');
    expect(states).toEqual(['rate-limited', 'ok']);
  });

  it('never has its API key repeated in an error', async () => {
    const { proxy, chain } = await connect(scheme);
    proxy.fault = () => refusal(`project ${KEY} is unknown`);
    await expect(chain.head()).rejects.toThrow('The node refused: project … is unknown');
    await expect(connectNode(chain.network.rpcUrl)).rejects.toMatchObject({
      code: 'network-unreachable',
      message: 'The node refused: project … is unknown',
    });
  });
});

describe('a node', () => {
  it('shows as slow while one request hangs, and still answers others', async () => {
    const { proxy, chain } = await connect();
    let release;
    const held = new Promise((resolve) => (release = resolve));
    proxy.fault = ({ method }) => (method === 'eth_getBalance' ? held : undefined);
    const balance = chain.balance(randomAddress());
    await expect.poll(() => chain.node.health.state).toBe('slow');
    expect(await outcome(chain.head())).toBe('ok');
    release();
    expect(await balance).toBe(0n);
  });

  it('may close its connection after every answer, and is not checked again for that', async () => {
    const { proxy, chain } = await connect();
    proxy.fault = async (_, pass) => ({ ...(await pass()), headers: { connection: 'close' } });
    proxy.requests = [];
    for (let count = 0; count < 5; count++) await chain.head();
    expect(proxy.methods).toEqual(Array(5).fill('eth_getBlockByNumber'));
  });

  it('has its chain id checked again after ten minutes', async () => {
    const { proxy, chain } = await connect();
    const later = performance.now() + 601_000;
    const clock = vi.spyOn(performance, 'now').mockReturnValue(later);
    onTestFinished(() => clock.mockRestore());
    proxy.target = otherNode.url;
    expect(await outcome(chain.head())).toBe('wrong-network');
  });

  it('is asked once for a head that many want together', async () => {
    const { proxy, chain } = await connect();
    proxy.requests = [];
    await Promise.all(Array.from({ length: 20 }, () => chain.head()));
    expect(proxy.methods).toEqual(['eth_getBlockByNumber']);
  });

  it('may not send a small reply that unpacks past the limit', async () => {
    const { proxy, chain } = await connect();
    proxy.fault = () => ({ result: '0'.repeat(33 * 2 ** 20), gzip: true });
    await expect(chain.head()).rejects.toThrow('over the limit of 32 MiB');
  });

  it.each([
    ['anvil', 1, undefined],
    ['geth', 3, { result: 'Geth/v1.16.0-stable/linux-amd64/go1.24' }],
    ['nameless', 3, refusal('the method does not exist', -32_601)],
  ])('on loopback that is %s is given %i confirmations', async (_name, confirmations, reply) => {
    const proxy = await proxied();
    proxy.fault = ({ method }) => (method === 'web3_clientVersion' ? reply : undefined);
    const chain = await connectNode(proxy.url);
    onTestFinished(() => chain.close());
    expect(chain.network.confirmations).toBe(confirmations);
  });

  it('is not taken for rate-limiting because a contract says so', async () => {
    const { proxy, chain } = await connect();
    proxy.fault = () => refusal('execution reverted: rate limit', 3);
    expect(await outcome(chain.call({ to: randomAddress() }))).toBe('transaction-failed');
    expect(chain.node.health.state).toBe('ok');
  });
});

describe('a network with a spare node', () => {
  async function withSpare() {
    const [first, spare] = [await proxied(), await proxied()];
    const chain = await connectNode(first.url, 1, spare.url);
    onTestFinished(() => chain.close());
    await chain.head();
    return { first, spare, chain };
  }
  const skip = (milliseconds) => {
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + milliseconds });
    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + milliseconds);
    onTestFinished(() => void (clock.mockRestore(), vi.useRealTimers()));
  };

  it('leaves the spare alone while the first works, even when a call reverts', async () => {
    const { spare, chain } = await withSpare();
    expect(await outcome(chain.call({ data: '0x5f5ffd' }))).toBe('transaction-failed');
    expect(spare.requests).toEqual([]);
  });

  it.each([
    ['is down', () => 'cut'],
    ['is rate-limiting', () => ({ status: 429, ...refusal('slow down') })],
    ['is out of quota', () => ({ status: 402, ...refusal('pay') })],
    ['refuses what no node would', () => refusal('something new')],
  ])('moves to it when the first %s, and back after five minutes', async (_, fault) => {
    const { first, spare, chain } = await withSpare();
    first.fault = fault;
    expect(await outcome(chain.head())).toBe('ok');
    expect(chain.node.health).toEqual({ state: 'ok' });
    first.fault = undefined;
    first.requests = [];
    await chain.head();
    expect(first.requests).toEqual([]);

    skip(301_000);
    spare.requests = [];
    await chain.balance(randomAddress());
    expect(spare.requests).toEqual([]);
  });

  it('asks it for what the first lacks, and for nothing else', async () => {
    const { first, spare, chain } = await withSpare();
    first.fault = ({ method }) => (method === 'eth_getLogs' ? refusal('no') : undefined);
    expect(await chain.logs({ address: randomAddress(), topics: [] }, 0, 0)).toEqual([]);
    await chain.head();
    expect(spare.methods).toEqual(['eth_chainId', 'eth_getLogs']);
  });

  it('moves to it when the first shows no new block for a minute', async () => {
    const { spare, chain } = await withSpare();
    skip(61_000);
    await chain.head();
    await chain.head();
    expect(spare.methods).toContain('eth_getBlockByNumber');
  });

  it('never takes its word if it is on another chain', async () => {
    const { first, spare, chain } = await withSpare();
    spare.target = otherNode.url;
    first.fault = () => 'cut';
    expect(await outcome(chain.head())).not.toBe('ok');
    expect(spare.methods).toEqual(['eth_chainId']);
  });
});

describe('networks', () => {
  function open() {
    const options = { dataFolder: temporaryFolder(), log: silentLog, loopbackOnly: true };
    const { networks, assertAllowed, stop } = createChainServices(options);
    onTestFinished(stop);
    return { networks, setup: new NetworkSetup(networks, assertAllowed) };
  }

  it('takes the chain id from the node, and keeps one network for each chain', async () => {
    const { setup, networks } = open();
    const added = await setup.add(` ${node.url} `, { explorerUrl: 'http://127.0.0.1:1/x/?q#h' });
    expect(added).toMatchObject({ chainId: 1337n, confirmations: 1, playMoney: false });
    expect(setup.explorerLink(added, '0x12')).toBe('http://127.0.0.1:1/x/tx/0x12');
    await expect(setup.add(node.url, {})).rejects.toThrow('already here');
    await expect(setup.edit(added.id, { name: 'practice NETWORK' })).rejects.toThrow('is called');
    await expect(setup.edit(added.id, { confirmations: 0 })).rejects.toThrow('confirmations');
    await expect(setup.edit(added.id, { explorerUrl: 'file:///x' })).rejects.toThrow('https://');
    await expect(networks.remove('practice')).rejects.toThrow('cannot be changed');
    expect((await networks.all()).at(-1)).toEqual(added);
  });

  it('contacts no node that this copy of the app may not', async () => {
    const proxy = await proxied();
    const forbidding = new NetworkSetup(open().networks, () => {
      throw new Error('not allowed');
    });
    await expect(forbidding.add(proxy.url, {})).rejects.toThrow('not allowed');
    expect(proxy.methods).toEqual([]);
  });

  it('moves a connection in use to the new URL, and sees a dead node recover unasked', async () => {
    const { setup, networks } = open();
    const [first, second] = [await proxied(), await proxied()];
    const { id } = await setup.add(first.url, {});
    await networks.select(id);
    const chain = await networks.current();
    let recoveries = 0;
    onTestFinished(watchHealth(networks, () => recoveries++));
    first.fault = () => 'cut';
    expect(await outcome(chain.head())).toBe('network-unreachable');
    await expect.poll(() => first.methods.length).toBeGreaterThan(3);
    first.fault = undefined;
    await expect.poll(() => [chain.node.health.state, recoveries]).toEqual(['ok', 1]);

    await setup.addNodes(id, [second.url]);
    await setup.moveNode(id, 1, 0);
    await chain.balance(randomAddress());
    expect(second.methods).toContain('eth_getBalance');
  });

  it.each([
    ['http://127.0.0.1:8545', 'http://127.0.0.1:8545'],
    [`wss://me:${KEY}@node.example/v3/${KEY}?key=${KEY}`, 'wss://node.example/…'],
    [`https://${KEY}${KEY}.node.example`, 'https://….node.example'],
  ])('masks %s', (url, masked) => expect(maskNodeUrl(url)).toBe(masked));

  it('adds, lists and removes from the command line, never printing the key', async () => {
    const flags = ['--datadir', temporaryFolder(), 'network'];
    const { url } = await proxied();
    const input = `\ufeff${url}/${KEY}\r\n`;
    const added = await runCli([...flags, 'add', '-', '--name', 'Koi', '--confirmations', '4'], {
      input,
    });
    expect(added.stdout).toBe(`Added Koi  chain 1337  4 confirmations  ${url}/…\n`);
    const listed = await runCli([...flags, 'list', '--check', '--json']);
    expect(JSON.parse(listed.stdout)).toMatchObject([
      { id: 'practice' },
      { chainId: '1337', node: `${url}/…`, health: { state: 'ok' } },
    ]);
    expect(listed.stdout + listed.stderr).not.toContain(KEY);
    expect((await runCli([...flags, 'remove', 'koi'])).stdout).toBe('Removed Koi.\n');
    expect(await runCli([...flags, 'remove', '1337'])).toMatchObject({ status: 1, stdout: '' });
  });
});
