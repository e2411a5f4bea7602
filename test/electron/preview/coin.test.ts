import { Transaction, concat, toBeHex, toQuantity, toUtf8Bytes, zeroPadBytes } from 'ethers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectNode } from '#electron/chain/chain';
import { previewLines } from '#electron/cli/preview-lines';
import { rehearse } from '#electron/preview/rehearse';
import { runTrace } from '#electron/preview/run-trace';
import { describeRequest } from '#electron/signing/describe/request';
import { parseAmount } from '#shared/amount-input';
import { coinOf } from '#shared/known-networks';
import { startNode } from '#test/support/faulty-node';
import { randomAddress } from '#test/support/odd-tokens';
import { compilePlayground } from './playground';

const ONE = 10n ** 18n;
const { signal } = new AbortController();

let node, chain, from, deploy;
beforeAll(async () => {
  node = await startNode(100);
  chain = await connectNode(node.url);
  [from] = await node.rpc('eth_accounts');
  const send = (from, call) => node.rpc('eth_sendTransactionSync', { from, ...call });
  deploy = compilePlayground({ send });
});
afterAll(() => (chain.close(), node.stop()));

async function transactionOf(call) {
  const nonce = Number(await node.rpc('eth_getTransactionCount', from, 'latest'));
  return Transaction.from({
    chainId: 100,
    nonce,
    gasLimit: 99_000,
    gasPrice: 2e9,
    type: 0,
    ...call,
  });
}

const preview = async (call) =>
  rehearse({ chain, from, transaction: await transactionOf(call), signal });

describe('on Gnosis, the coin is xDAI', () => {
  it('in a prompt', async () => {
    const transaction = await transactionOf({ to: randomAddress(), value: ONE });
    const payload = { kind: 'transaction', transaction };
    const { facts, coin } = describeRequest({ account: { address: from }, payload });
    const symbols = facts.flatMap(({ value }) => value.currency?.symbol ?? []);
    expect([coin.symbol, ...symbols]).toEqual(['xDAI', 'xDAI', 'xDAI']);
  });

  it('in a preview', async () => {
    const said = async (value) =>
      previewLines(await preview({ to: randomAddress(), value })).join();
    expect(await said(ONE)).toMatch(/You send 1 xDAI.*receives 1 xDAI.*Likely fee: [\d.]+ xDAI/);
    expect(await said(ONE * ONE)).toMatch(/needs [\d,.]+ xDAI, and the account has [\d,.]+ xDAI/);
  });

  it('in a trace', async () => {
    const payment = { from, to: randomAddress(), value: toQuantity(ONE) };
    const { transactionHash } = await node.rpc('eth_sendTransactionSync', payment);
    const { lines } = await runTrace(chain, transactionHash, { format: 'text', signal });
    expect(lines[0]).toContain('1 xDAI');
  });

  it('in a typed amount', () => {
    const coin = coinOf(chain.network);
    expect(parseAmount('1.5 xdai', coin)).toBe((3n * ONE) / 2n);
    expect(() => parseAmount('1.5 ETH', coin)).toThrow('not an amount');
  });
});

it.each([
  ['XDAI', undefined],
  ['eth', undefined],
  ['DAI', 'DAI'],
])('a preview on Gnosis calls the token %s: %s', async (claimed, symbol) => {
  const liar = await deploy('Liar', from);
  // Its symbol is a short string in the first slot: the bytes, then twice their number.
  const slot = concat([zeroPadBytes(toUtf8Bytes(claimed), 31), toBeHex(2 * claimed.length, 1)]);
  await node.rpc('anvil_setStorageAt', liar.address, toBeHex(0, 32), slot);
  const { changes } = await preview(liar.call('transfer', randomAddress(), 1));
  expect(changes[0].asset.token).toEqual({ address: liar.address, decimals: 2, symbol });
});
