import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Transaction, ZeroHash, id, toQuantity } from 'ethers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Escrow } from '#electron/chain/contracts/escrow';
import { startNode } from '#test/support/faulty-node';
import { randomAddress } from '#test/support/odd-tokens';
import { ETHER, openWallet, useNode } from '#test/support/paying-wallet';

const node = useNode();
const pause = () => node.rpc('evm_setAutomine', false);
const mine = () => node.rpc('evm_mine');
const REVERTS = '0x5f5ffd';

/** Moves the clock by which transactions are aged. */
function later(seconds) {
  const now = Date.now() + 1000 * seconds;
  vi.useFakeTimers({ toFake: ['Date'], now, shouldAdvanceTime: true });
  vi.setSystemTime(now);
  onTestFinished(() => void vi.useRealTimers());
}

/** A wallet, and an address that stands for an escrow: with no code there, every call succeeds. */
async function openTable(options) {
  const wallet = await openWallet(node, options);
  const deployment = { token: randomAddress(), escrow: randomAddress(), verifier: randomAddress() };
  const { address } = wallet.account;
  const game = (name) => ({
    ...{ session: id(name), provider: address, providerCommitment: ZeroHash, deadline: 1n },
    terms: { amount: 1n, rules: 'fair', feeBps: 0 },
    players: Array(5).fill(address),
    commitments: Array(5).fill(ZeroHash),
  });
  const escrow = new Escrow(wallet.chain, deployment.escrow);
  const expire = (name = 'game', { by = wallet, ...more } = {}) =>
    by.sender.send(by.chain, escrow.expire(game(name)), {
      ...{ account: by.account, game: { deployment }, ...more },
    });
  const sent = () =>
    wallet.proxy.requests
      .filter(({ method }) => method === 'eth_sendRawTransaction')
      .map(({ params }) => Transaction.from(params[0]));
  /** The call passes its estimate, and fails when it is mined. */
  const failOnChain = () => {
    wallet.proxy.fault = async ({ method }, pass) => {
      if (method !== 'eth_sendRawTransaction') return undefined;
      await node.rpc('anvil_setCode', deployment.escrow, REVERTS);
      const reply = await pass();
      await expect.poll(() => node.rpc('eth_getTransactionReceipt', reply.result)).toBeTruthy();
      await node.rpc('anvil_setCode', deployment.escrow, '0x');
      return reply;
    };
  };
  const mined = () => wallet.chain.nonce(address, 'latest');
  return { ...wallet, deployment, expire, sent, failOnChain, mined };
}

describe('a game’s call', () => {
  it('gets a nonce of its own among many, and none if it would revert', async () => {
    const { expire, deployment, mined } = await openTable();
    const entries = await Promise.all([...'abcdefgh'].map((name) => expire(name)));
    expect(entries.map(({ nonce }) => nonce).sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
    await node.rpc('anvil_setCode', deployment.escrow, REVERTS);
    await expect(expire('doomed')).rejects.toMatchObject({ code: 'transaction-failed' });
    await expect.poll(mined).toBe(8);
  });

  it('is not sent twice, while it waits or once it is confirmed, by any process', async () => {
    const table = await openTable();
    await pause();
    const { id } = await table.expire();
    expect((await table.expire()).id).toBe(id);
    await mine();
    await table.shows({ status: 'confirmed' });
    expect((await table.expire('game', { by: await table.reopen() })).id).toBe(id);
    expect(table.sent()).toHaveLength(1);
  });

  it('is sent once when it is asked for twice at one moment', async () => {
    const table = await openTable();
    await Promise.all([table.expire(), table.expire()]);
    expect(table.user.prompts).toHaveLength(1);
  });

  it('is not signed again at every step when the node refuses a higher fee', async () => {
    const table = await openTable();
    await pause();
    await table.expire();
    const refusal = { error: { code: -32_000, message: 'replacement transaction underpriced' } };
    table.proxy.fault = ({ method }) => (method === 'eth_sendRawTransaction' ? refusal : undefined);
    // This clock stands still.
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 46_000 });
    onTestFinished(() => void vi.useRealTimers());
    await expect(table.expire()).rejects.toThrow('underpriced');
    for (let steps = 0; steps < 3; steps++) await table.expire();
    expect(table.user.prompts).toHaveLength(2);

    table.proxy.fault = undefined;
    later(3);
    await table.expire();
    await mine();
    await table.shows({ status: 'confirmed', change: 'sped-up' });
  });

  it('has not failed if it is mined while its fee is being raised', async () => {
    const table = await openTable();
    await pause();
    const { id } = await table.expire();
    later(46);
    table.user.isAway = true;
    const hurrying = table.expire();
    const prompt = await table.user.prompt(1);
    await mine();
    prompt.approve();
    expect(await hurrying).toMatchObject({ id });
  });

  it('has its fee raised when the market leaves it behind, and so has one before it', async () => {
    const table = await openTable();
    await pause();
    await table.expire('first');
    await table.expire('second');
    const baseFee = () => node.rpc('anvil_setNextBlockBaseFeePerGas', toQuantity(500n * 10n ** 9n));
    onTestFinished(
      async () => (await node.rpc('anvil_setNextBlockBaseFeePerGas', '0x3b9aca00'), mine()),
    );
    await baseFee();
    await mine();
    await table.expire('second');
    await baseFee();
    await mine();
    await table.shows(...Array(2).fill({ status: 'confirmed', change: 'sped-up' }));
  });

  it('is never bid past four times the market by a node that does not mine', async () => {
    const table = await openTable();
    await pause();
    for (let tries = 0; tries < 16; tries++) {
      await table.expire();
      later(46);
    }
    const bids = table.sent().map(({ maxFeePerGas }) => maxFeePerGas);
    expect(bids.at(-1)).toBeGreaterThan(3n * bids[0]);
    expect(bids.at(-1)).toBeLessThanOrEqual(4n * bids[0]);
  });

  it('fills the gap that a lost transaction from elsewhere leaves before it', async () => {
    const table = await openTable();
    const from = table.account.address;
    await pause();
    await node.rpc('anvil_impersonateAccount', from);
    const lost = await node.rpc('eth_sendTransaction', { from, to: from });
    expect((await table.expire()).nonce).toBe(1);
    await node.rpc('anvil_dropTransaction', lost);
    later(46);
    await table.expire();
    await expect.poll(async () => (await mine(), table.mined())).toBe(2);
  });

  it('that fails on the chain gets twice the gas, waits, and is given up after four tries', async () => {
    const table = await openTable();
    table.failOnChain();
    for (let tries = 1; tries <= 4; tries++) {
      const { id } = await table.expire();
      await expect(table.outbox.confirmed(table.chain, id)).rejects.toThrow('It was reverted');
      if (tries === 3) await expect(table.expire()).rejects.toThrow('will be tried again');
      later(20);
    }
    const [first, ...rest] = table.sent().map(({ gasLimit }) => gasLimit);
    expect(rest).toEqual([2n * first, 4n * first, 8n * first]);

    later(86_400);
    const restarted = await table.reopen();
    await restarted.shows(...Array(4).fill({ status: 'failed' }));
    await expect(table.expire('game', { by: restarted })).rejects.toThrow('will not be sent again');
    table.proxy.fault = undefined;
    const { id } = await table.expire('game', { isInsisted: true });
    expect(await table.outbox.confirmed(table.chain, id)).toMatchObject({ nonce: 4 });
  });

  it('that the node refuses is given up after twenty tries', async () => {
    const table = await openTable();
    const refusal = { error: { code: -32_000, message: 'txpool is full' } };
    table.proxy.fault = ({ method }) => (method === 'eth_sendRawTransaction' ? refusal : undefined);
    for (let tries = 1; tries <= 20; tries++) {
      await expect(table.expire()).rejects.toThrow('The node refused: txpool is full');
      later(301);
    }
    await expect(table.expire()).rejects.toThrow('will not be sent again');
    expect(table.sent()).toHaveLength(20);
  });

  it('goes out with a thinner margin from an account that can only just pay', async () => {
    const table = await openTable();
    const { gasLimit, maxFeePerGas } = (await table.expire('priced'), table.sent()[0]);
    await table.shows({ status: 'confirmed' });
    const give = (wei) => node.rpc('anvil_setBalance', table.account.address, toQuantity(wei));
    await give((gasLimit * maxFeePerGas * 6n) / 10n);
    await table.outbox.confirmed(table.chain, (await table.expire('just')).id);
    await give(1000n);
    await expect(table.expire('too dear')).rejects.toMatchObject({ code: 'insufficient-funds' });
    expect(table.sent()).toHaveLength(2);
  });

  it('goes out on a disk that takes nothing, keeps its nonce, and is followed to its end', async () => {
    const table = await openTable();
    mkdirSync(join(table.dataFolder, 'activity/chain-1337/lock'), { recursive: true });
    table.proxy.fault = ({ method }) =>
      method === 'eth_sendRawTransaction' ? { result: ZeroHash } : undefined;
    const entries = [await table.expire('a'), await table.expire('b')];
    expect(entries.map(({ nonce }) => nonce)).toEqual([0, 1]);
    table.proxy.fault = undefined;
    await table.shows({ status: 'confirmed' }, { status: 'confirmed' });
  });
});

describe('a development chain', () => {
  it('that was begun again is sent nothing of its earlier run', async () => {
    const wallet = await openWallet(node);
    const [payee, fresh] = [randomAddress(), await node.another()];
    await wallet.pay(payee, ETHER);
    await wallet.shows({ status: 'confirmed' });
    await wallet.close();
    await fresh.rpc('anvil_setBalance', wallet.account.address, toQuantity(10n * ETHER));
    wallet.proxy.target = fresh.url;

    const again = await wallet.reopen();
    expect((await again.pay(randomAddress(), ETHER)).nonce).toBe(0);
    await again.shows({ status: 'confirmed' }, { status: 'confirmed' });
    expect(await again.chain.balance(payee)).toBe(0n);
  });

  it('that mines on demand is not waited for to give confirmations', async () => {
    const { pay, outbox, chain, shows } = await openWallet(node, { confirmations: 3 });
    const { id } = await pay(randomAddress(), ETHER);
    await shows({ status: 'pending', confirmations: 1 });
    later(21);
    expect(await outbox.confirmed(chain, id)).toMatchObject({ id });
  });
});

describe('a wait for confirmations', () => {
  /** Pays, lets `meanwhile` happen with one confirmation of two, and expects the wait to last. */
  async function expectSecondBlockAwaited(chainNode, meanwhile) {
    const wallet = await openWallet(chainNode, { confirmations: 2 });
    const { outbox, chain, watcher } = wallet;
    const { id } = await wallet.pay(randomAddress(), ETHER);
    await wallet.shows({ status: 'pending', confirmations: 1 });
    meanwhile(wallet);
    later(25);
    const waiting = outbox.confirmed(chain, id).catch((error) => error);
    let looks = 0;
    watcher.seen.subscribe(() => looks++);
    await expect.poll(() => (watcher.wake(chain), looks)).toBeGreaterThan(3);

    await chainNode.rpc('evm_mine');
    wallet.proxy.fault = undefined;
    expect(await waiting).toMatchObject({ sighting: { status: 'confirmed', confirmations: 2 } });
  }

  it('lasts through an outage', () =>
    expectSecondBlockAwaited(node, ({ proxy }) => (proxy.fault = () => 'cut')));

  it('lasts through a named chain’s missed slot', async () => {
    const sepolia = await startNode(11_155_111);
    onTestFinished(sepolia.stop);
    await expectSecondBlockAwaited(sepolia, () => {});
  });
});
