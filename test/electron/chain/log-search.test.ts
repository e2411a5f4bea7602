import { id, toQuantity } from 'ethers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { LogSearch } from '#electron/chain/log-search';
import { connectNode } from '#test/support/connect';
import { startNode, startProxy } from '#test/support/faulty-node';
import { randomAddress } from '#test/support/odd-tokens';
import * as services from '#test/support/public-services';

const TOPIC = id('it happened');
const [HAPPENED_AT, HEAD] = [301, 400];
const address = randomAddress();
let node;

beforeAll(async () => {
  node = await startNode();
  const [from] = await node.rpc('eth_accounts');
  // Sets slot 0, and logs the topic.
  await node.rpc('anvil_setCode', address, `0x60015f557f${TOPIC.slice(2)}5f5fa1`);
  await node.rpc('anvil_mine', toQuantity(HAPPENED_AT - 1));
  await node.rpc('eth_sendTransactionSync', { from, to: address });
  await node.rpc('anvil_mine', toQuantity(HEAD - HAPPENED_AT));
});
afterAll(() => node.stop());

async function behind(...faults) {
  const proxy = Object.assign(await startProxy(node.url), { fault: services.behaving(...faults) });
  const chain = await connectNode(proxy.url);
  onTestFinished(() => (chain.close(), proxy.stop()));
  const hadHappened = async (block) => BigInt(await chain.storage(address, '0x0', block)) === 1n;
  const search = (saved) =>
    new LogSearch(chain, { address, topics: [[TOPIC]] }, hadHappened, 0, saved);
  return { proxy, search };
}

async function blockFoundBy(search) {
  for (let calls = 0; calls < 50; calls++) {
    const log = await search.find(HEAD);
    if (log) return log.blockNumber;
  }
  return undefined;
}

const noOldState = () => services.recentHistoryOnly({ logs: Infinity, state: 8 });
const emptyLogs = () => services.when(({ method }) => method === 'eth_getLogs', { result: [] });

describe('a search for a log', () => {
  it.each([
    ['has no limits', 1, []],
    ['caps the range', 16, [services.fiveBlocksOfLogs()]],
    ['caps the range, and has no old state', 100, [services.fiveBlocksOfLogs(), noOldState()]],
    ['has no logs', 20, [services.noLogs()]],
    [
      'has neither logs nor a block’s receipts',
      20,
      [services.noLogs(), services.withoutMethods('eth_getBlockReceipts')],
    ],
    ['has no logs and no old state', 340, [services.noLogs(), noOldState()]],
    ['says that there are no logs', 20, [emptyLogs()]],
  ])('finds it behind a node that %s, within %i requests', async (_, most, faults) => {
    const { proxy, search } = await behind(...faults);
    proxy.requests = [];
    expect(await blockFoundBy(search())).toBe(HAPPENED_AT);
    expect(proxy.methods.filter((method) => method !== 'eth_chainId').length).toBeLessThanOrEqual(
      most,
    );
  });

  it('reads no block twice, across errors and restarts', async () => {
    const read = [];
    const tally = async ({ method, params: [range] }, pass) => {
      const reply = await pass();
      if (method === 'eth_getLogs' && reply.result)
        for (let block = +range.fromBlock; block <= +range.toBlock; block++) read.push(block);
      return reply;
    };
    const isDue = services.everyNth(12);
    const outage = services.when(
      ({ method }) => method === 'eth_getLogs' && isDue(),
      services.QUOTA_SPENT,
    );
    const { search } = await behind(outage, tally, services.tenBlocksOfLogs(), noOldState());

    let [current, errors] = [search(), 0];
    const resume = () => void ((current = search(current.progress)), errors++);
    await expect.poll(() => current.find(HEAD).catch(resume), { interval: 300 }).toBeDefined();
    expect(errors).toBeGreaterThan(2);
    expect(read).toEqual([...read.keys()]);
  });

  it('begins again if its stored progress is past the event', async () => {
    const { search } = await behind();
    expect(await blockFoundBy(search({ from: 350, next: 360 }))).toBe(HAPPENED_AT);
  });
});
