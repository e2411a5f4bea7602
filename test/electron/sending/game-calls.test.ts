import { join } from 'node:path';
import { toQuantity } from 'ethers';
import { describe, vi } from 'vitest';
import { connectNode } from '#electron/chain/chain';
import { Relay } from '#electron/sending/relay';
import { Signer } from '#electron/signing/signer';
import { standingRule } from '#electron/signing/standing-rule';
import { silentLog } from '#electron/support/log';
import { party } from '#test/support/games';
import { managerOf } from '#test/support/memory-keys';
import { test } from '#test/support/world/fixture';
import { until } from '#test/support/world/world';

const payee = party('payee').address;
const pay = (value) => ({ to: payee, value });

async function relayOf(world, { rpc = world.node.url, ...options } = {}) {
  const chain = await connectNode(rpc);
  const signer = new Signer(
    managerOf(world.host.key),
    standingRule(() => true),
  );
  const relay = new Relay({
    chain,
    signer,
    account: { address: world.host.address },
    log: silentLog,
    stuckAfterMs: 50,
    ...options,
  });
  world.defer(() => relay.stop().then(() => chain.close()));
  const pooled = async () => Number((await world.node.rpc('txpool_status')).pending);
  return { relay, chain, pooled };
}

describe.concurrent('the relay', () => {
  test('gives concurrent calls their own nonces, and spends none on a call that would revert', async ({
    world,
    expect,
  }) => {
    const { relay, chain } = await relayOf(world, { stuckAfterMs: undefined });
    const overdraft = world.token.transfer(payee, 10n ** 30n);
    const results = await Promise.allSettled(
      [...Array(10).fill(pay(1n)), overdraft, pay(1n)].map((call) => relay.send(call)),
    );
    expect(results.map(({ status }) => status).lastIndexOf('rejected')).toBe(10);
    expect([await chain.balance(payee), await chain.nonce(world.host.address, 'latest')]).toEqual([
      11n,
      11,
    ]);
  });

  test('raises the fee of a transaction that the market has left behind', async ({
    world,
    expect,
  }) => {
    const { relay, chain, pooled } = await relayOf(world);
    await world.node.rpc('evm_setAutomine', false);
    const mined = relay.send(pay(5n));
    await until(pooled);
    const baseFee = 500n * 10n ** 9n;
    let receipt;
    void mined.then((result) => (receipt = result));
    await until(async () => {
      await world.node.rpc('anvil_setNextBlockBaseFeePerGas', toQuantity(baseFee));
      await world.node.rpc('evm_mine');
      return receipt;
    });
    expect(receipt.effectiveGasPrice).toBeGreaterThanOrEqual(baseFee);
    expect(await chain.balance(payee)).toBe(5n);
  });

  test('sends again what the node lost, even after a restart, and pays once', async ({
    world,
    expect,
  }) => {
    const [node, file] = [await world.proxy(), join(world.folder, 'pending.json')];
    node.fault = ({ method }) => (method === 'eth_sendRawTransaction' ? 'cut' : undefined);
    const first = await relayOf(world, { rpc: node.url, file });
    const abandoned = first.relay.send(pay(7n)).catch(({ code }) => code);
    await until(() => node.methods.includes('eth_sendRawTransaction'));
    await first.relay.stop();
    expect(await abandoned).toBe('cancelled');

    const { relay, chain } = await relayOf(world, { file });
    await relay.send(pay(100n));
    expect(await chain.balance(payee)).toBe(107n);
  });

  test('fills the gap that a reorganisation leaves before a pending transaction', async ({
    world,
    expect,
  }) => {
    const { relay, chain, pooled } = await relayOf(world);
    await relay.send(pay(1n));
    await world.node.rpc('evm_setAutomine', false);
    const second = relay.send(pay(10n));
    await until(pooled);
    await world.node.rpc('anvil_dropAllTransactions');
    await world.node.rpc('anvil_rollback', 1);
    await world.node.rpc('evm_setAutomine', true);
    await second;
    expect([await chain.balance(payee), await chain.nonce(world.host.address, 'latest')]).toEqual([
      10n,
      2,
    ]);
  });
});

// Not beside the others, because it moves their clock.
test('the relay waits for a receipt that is late after a slow block', async ({ world, expect }) => {
  const node = await world.proxy();
  const { relay, pooled } = await relayOf(world, { rpc: node.url, stuckAfterMs: undefined });
  vi.useFakeTimers({ toFake: ['performance'] });
  world.defer(() => vi.useRealTimers());
  await world.node.rpc('evm_setAutomine', false);
  const mined = relay.send(pay(5n));
  await expect.poll(pooled).toBe(1);

  vi.advanceTimersByTime(12_000);
  const late = [{ result: null }];
  node.fault = ({ method }) => (method === 'eth_getTransactionReceipt' ? late.pop() : undefined);
  await world.node.rpc('evm_mine');
  expect(await mined).toMatchObject({ status: 1 });
  expect(late).toEqual([]);
});
