import { toQuantity } from 'ethers';
import { expect, it, onTestFinished, vi } from 'vitest';
import { connectNode } from '#test/support/connect';
import { Budget } from '#electron/game/host/budget';
import { startNode, startProxy } from '#test/support/faulty-node';
import { placeToken, randomAddress, word } from '#test/support/odd-tokens';

it('asks the node once a second, however many ask whether the host can afford a game', async () => {
  const node = await startNode();
  const proxy = await startProxy(node.url);
  const chain = await connectNode(proxy.url);
  onTestFinished(() => (chain.close(), proxy.stop(), node.stop()));
  const token = await placeToken(node, { 'allowance(address,address)': word(50) });
  const account = { address: randomAddress() };
  const budget = new Budget(
    { chain, account, deployment: { token, escrow: randomAddress() } },
    () => 0,
  );
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());

  expect(await budget.shortfall(10n)).toBe('it is short of ETH for gas');
  await node.rpc('anvil_setBalance', account.address, toQuantity(10n ** 18n));
  proxy.requests = [];
  expect(await budget.shortfall(10n)).toBe('it is short of ETH for gas');
  expect(await budget.shortfall(11n)).toContain('cannot put up a bond');
  expect(proxy.methods).toEqual([]);

  vi.advanceTimersByTime(1001);
  expect(await budget.shortfall(10n)).toBeUndefined();
});
