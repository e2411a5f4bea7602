import { MaxUint256, toBeHex, toQuantity } from 'ethers';
import { deployCall, deploymentBy } from '#electron/chain/contracts/deployment';
import { Token } from '#electron/chain/contracts/token';
import { startNode, startProxy } from '#test/support/faulty-node';
import { expect, test } from './support/app';

const ETHER = 10n ** 18n;
const [FRIEND, LOOP, REFUSER] = [0xf00dn, 0x100bn, 0xbadn].map((n) => toBeHex(n << 140n, 20));

let node, proxy;
test.beforeAll(async () => {
  node = await startNode();
  proxy = await startProxy(node.url);
  // loop: goto loop
  await node.rpc('anvil_setCode', LOOP, '0x5b5f56');
  await node.rpc('anvil_setCode', REFUSER, '0x5f5ffd');
});
test.afterAll(() => (proxy.stop(), node.stop()));

test('the approval window previews a transaction, and stays usable when it cannot', async ({
  launch,
}) => {
  const app = await launch();
  const me = await app.createAccount();
  await node.rpc('anvil_setBalance', me, toQuantity(10n * ETHER));
  await node.rpc('anvil_impersonateAccount', me);
  await node.rpc('eth_sendTransactionSync', { from: me, ...deployCall() });
  const { token, escrow } = deploymentBy(me, 0);
  const approval = new Token(undefined, token).approve(escrow, MaxUint256);
  await node.rpc('eth_sendTransactionSync', { from: me, ...approval });

  const call = (name, input) =>
    app.page.evaluate(([method, value]) => globalThis.wallet[method](value), [name, input]);
  await call('addNetwork', { rpcUrl: proxy.url, name: 'Koi chain' });
  await call('addToken', token);
  const networkId = (await call('listNetworks')).value.current.id;
  const { address, url } = (await call('listAccounts')).value.current;
  const sender = { networkId, account: { address, url } };

  /** Asks for a transaction, looks at its prompt, and rejects it. */
  async function inspect(name, input, look) {
    const outcome = call(name, input);
    const prompt = await app.prompt(/./);
    await look(prompt.getByRole('region', { name: 'Preview' }), prompt);
    await prompt.getByRole('button', { name: 'Reject' }).click();
    expect(await outcome).toMatchObject({ failure: { code: 'rejected' } });
    await expect
      .poll(
        () =>
          prompt.isClosed() ||
          prompt
            .locator('h1')
            .isHidden()
            .catch(() => true),
      )
      .toBe(true);
  }
  const pay = (order, look) => inspect('sendPayment', { ...sender, amount: ETHER, ...order }, look);

  await test.step('a token transfer', () =>
    pay({ to: FRIEND, token, amount: (5n * ETHER) / 2n }, async (preview, prompt) => {
      await expect(preview).toContainText(`You send−2.5 PKTToken ${token.slice(0, 6)}`);
      await expect(preview).toContainText(/0x0f00…0000\+2\.5 PKT/i);
      await app.review('preview-transfer', prompt);
    }));

  await test.step('an allowance', () =>
    inspect('revokeAllowance', { ...sender, escrow }, async (preview, prompt) => {
      await expect(preview).toContainText('Can take none of your PKT');
      await app.review('preview-allowance', prompt);
    }));

  await test.step('the call tree of a deployment', () =>
    inspect('deployContracts', sender.account, async (preview, prompt) => {
      await preview.getByText('Details of the preview').click();
      const calls = preview.getByRole('list', { name: 'Calls' }).getByRole('listitem');
      await expect(calls).toHaveCount(4);
      await calls.nth(1).locator('summary').click();
      await expect(calls.nth(1)).toContainText('bytes of creation code');
      await calls.last().scrollIntoViewIfNeeded();
      await app.review('preview-calls', prompt);
    }));

  // A node would refuse to estimate these two, so this one is made to answer as if all were well.
  proxy.fault = ({ method }) =>
    method === 'eth_estimateGas' ? { result: toQuantity(25_000_000) } : undefined;

  await test.step('a revert', () =>
    pay({ to: REFUSER }, async (preview, prompt) => {
      await expect(preview.getByRole('alert')).toContainText('This would fail');
      await app.review('preview-revert', prompt);
    }));

  await test.step('an endless loop', () =>
    pay({ to: LOOP }, (preview) =>
      expect(preview).toContainText(/Trying it out|out of gas|Not previewed/),
    ));

  await test.step('a node that goes silent, then hangs up', async () => {
    let hangUp;
    const hungUp = new Promise((resolve) => (hangUp = resolve));
    let isAsked = false;
    proxy.fault = ({ method }) => {
      if (method !== 'eth_getStorageAt') return undefined;
      isAsked = true;
      return hungUp;
    };
    await pay({ to: FRIEND, token }, async (preview) => {
      await expect.poll(() => isAsked).toBe(true);
      await expect(preview).toContainText('Trying it out');
    });
    isAsked = false;
    await pay({ to: FRIEND, token }, async (preview, prompt) => {
      await expect.poll(() => isAsked).toBe(true);
      hangUp('cut');
      await expect(preview).toContainText('Not previewed: what this would do is unknown.');
      await app.review('preview-unavailable', prompt);
    });
  });
});
