import { once } from 'node:events';
import { Interface, getAddress, toQuantity } from 'ethers';
import { deployCall } from '#electron/chain/contracts/deployment';
import { startNode, startProxy } from '#test/support/faulty-node';
import { placeToken, randomAddress } from '#test/support/odd-tokens';
import { PASSWORD, expect, test } from './support/app';
import { readQr } from './support/read-qr';

const ETHER = 10n ** 18n;
const KEY = 'k3y0f7h3n0d3';
const erc20 = new Interface(['function approve(address, uint256)', 'function balanceOf(address)']);

let node, proxy;
test.beforeAll(async () => {
  node = await startNode();
  proxy = await startProxy(node.url);
});
test.afterAll(() => (proxy.stop(), node.stop()));

const ethOf = async (address) => BigInt(await node.rpc('eth_getBalance', address, 'latest'));

/** The account's past: it deployed the contracts and gave the escrow an allowance, from elsewhere. */
async function givePast(from) {
  const send = (call) => node.rpc('eth_sendTransactionSync', { from, ...call });
  await node.rpc('anvil_setBalance', from, toQuantity(10n * ETHER));
  await node.rpc('anvil_impersonateAccount', from);
  const { transactionHash } = await send(deployCall());
  const trace = await node.rpc('debug_traceTransaction', transactionHash, { tracer: 'callTracer' });
  const [token, escrow] = trace.calls.map(({ to }) => to);
  await send({ to: token, data: erc20.encodeFunctionData('approve', [escrow, 25n * ETHER]) });
  return token;
}

test('a user adds a network, and pays through stalls, a crash and an outage', async ({
  launch,
}) => {
  let app = await launch();
  const me = await app.createAccount();
  const pkt = await givePast(me);
  const friend = randomAddress();
  const dialog = () => app.page.getByRole('dialog');
  const field = (name) => dialog().getByLabel(name, { exact: true });
  const panel = (name) => app.page.getByRole('region', { name });
  const activity = (row) => panel('Activity').getByRole('listitem').nth(row);
  const approve = async (title, says) => {
    const prompt = await app.prompt(title);
    await expect(prompt.locator('body')).toContainText(says);
    await prompt.locator('.button.primary').click();
    return prompt;
  };
  const payFriend = async (amount, asset = 'ETH') => {
    await app.button('Pay Landlord').click();
    await field('Asset').selectOption({ label: asset });
    await field('Amount').fill(amount);
    await app.button('Review payment').click();
    await approve(/Send/, `${amount.replace(',', '.')} ${asset}`);
    await expect(dialog()).toBeHidden();
  };

  await test.step('add a network', async () => {
    await app.goTo('Settings');
    await app.button('Add network').click();
    await dialog()
      .getByRole('radio', { name: /Your own node/ })
      .click();
    await field('Node URL').fill('127.0.0.1');
    await app.button('Connect').click();
    await expect(dialog()).toContainText('must be a URL that starts with');
    await field('Node URL').fill(`${proxy.url}/v3/${KEY}`);
    await app.button('Connect').click();
    await expect(dialog()).toContainText('chain 1337');
    await field('Name').fill('Koi chain');
    await field('Block explorer (optional)').fill(`${proxy.url}/explorer/`);
    await app.review('network-add');
    await app.button('Add and switch to it').click();
    await expect(panel('Networks')).toContainText('Connected');
    const listed = await app.page.evaluate(() => globalThis.wallet.listNetworks());
    expect(listed.value.current).toMatchObject({
      name: 'Koi chain',
      nodes: [{ address: `${proxy.url}/…` }],
    });
    expect(listed.value.networks.filter(({ rpcUrl }) => rpcUrl)).toEqual([]);
  });

  await test.step('receive, and add a token and a contact', async () => {
    await app.goTo('Payments');
    await app.button('Receive').click();
    expect(await readQr(dialog().getByRole('img', { name: /QR code/ }))).toBe(me);
    await app.review('receive');
    await app.button('Close').click();

    await app.button('Add token').click();
    await field('Token address').fill(await placeToken(node));
    await app.button('Look it up').click();
    await expect(dialog()).toContainText('USD');
    await app.review('token-add');
    await app.button('Add this token').click();
    await expect(panel('Balances').getByRole('listitem')).toHaveText([/PKT/, /ETH/, /^5 USD/]);

    await app.button('Add contact').click();
    await field('Name').fill('Landlord');
    await field('Address').fill(friend);
    await app.review('contact-add');
    await app.button('Save').click();
  });

  await test.step('be warned, be asked about 1,000, and send ETH and PKT', async () => {
    await app.button('Send').click();
    await field('To').fill('0x5aAeb6054F3E94C9b9A09f33669435E7Ef1BeAed');
    await expect(dialog()).toContainText('checksum of this address is wrong');
    await app.button('Max').click();
    await expect(field('Amount')).toHaveValue(/^9\.9\d+$/);
    await field('To').fill(
      getAddress(friend.toLowerCase().replace(/(?<=^.{8}).{30}/, '7'.repeat(30))),
    );
    await field('Amount').fill('1,000');
    await expect(dialog()).toContainText('looks like your contact Landlord');
    await expect(app.button('1000 ETH')).toBeVisible();
    await expect(app.button('Review payment')).toBeDisabled();
    await app.review('send');
    await app.button('1 ETH').click();
    await field('To').fill(friend);
    await app.button('Review payment').click();
    await approve(/Send/, '1 ETH');
    await expect(activity(0)).toContainText('Confirmed');
    expect(await ethOf(friend)).toBe(ETHER);

    await payFriend('1,5', 'PKT');
    await expect(activity(0)).toContainText(/1\.5 PKT.*Landlord.*Confirmed/);
    const data = erc20.encodeFunctionData('balanceOf', [friend]);
    expect(BigInt(await node.rpc('eth_call', { to: pkt, data }))).toBe((3n * ETHER) / 2n);

    await app.inMain(({ shell }) => {
      shell.openExternal = async (url) => void (globalThis.opened = url);
    });
    await activity(0).getByRole('button', { name: 'View in the explorer' }).click();
    const { transactions } = await node.rpc('eth_getBlockByNumber', 'latest', false);
    await expect
      .poll(() => app.inMain(() => globalThis.opened))
      .toBe(`${proxy.url}/explorer/tx/${transactions[0]}`);
  });

  await test.step('with mining paused, speed one up and cancel another', async () => {
    await node.rpc('evm_setAutomine', false);
    await payFriend('2');
    await activity(0).getByRole('button', { name: 'Speed up' }).click();
    await approve(/Send/, 'the same one at a higher fee');
    await expect(activity(0)).toContainText('sped up');
    await payFriend('3');
    await expect(activity(0)).toContainText('3 ETH');
    await activity(0).getByRole('button', { name: 'Cancel' }).click();
    await approve(/Send/, 'tries to cancel');
    await expect(activity(0)).toContainText('Cancelling');
    await app.review('payments');
  });

  await test.step('be killed while the node forgets both', async () => {
    app.process.kill('SIGKILL');
    await once(app.process, 'exit');
    await node.rpc('anvil_dropAllTransactions');
    await node.rpc('evm_setAutomine', true);
    app = await launch();
    await app.goTo('Payments');
    await expect(activity(0)).toContainText('Cancelled');
    await expect(activity(1)).toContainText(/sped up.*Confirmed/);
    expect(await ethOf(friend)).toBe(3n * ETHER);
  });

  await test.step('revoke the allowance', async () => {
    await expect(panel('Escrow allowances')).toContainText('25 PKT');
    await panel('Address book').scrollIntoViewIfNeeded();
    await app.review('allowances');
    await app.button('Revoke').click();
    const prompt = await approve(/./, 'Until you allow it again');
    await prompt.getByLabel('Password', { exact: true }).fill(PASSWORD);
    await prompt.getByLabel('Password', { exact: true }).press('Enter');
    await expect(panel('Escrow allowances')).toContainText('No escrow');
  });

  await test.step('see the node go down and come back, then rename and remove it', async () => {
    proxy.fault = () => 'cut';
    await app.goTo('Settings');
    await expect(app.page.getByRole('banner')).toContainText('Node is down');
    await expect(panel('Networks')).toContainText('The node is not answering');
    await app.review('networks-down');
    proxy.fault = undefined;
    await expect(panel('Networks')).toContainText('Connected');

    await app.button('Edit Koi chain').click();
    await field('Name').fill('Carp chain');
    await app.button('Save').click();
    await app.button('Remove Carp chain').click();
    await app.review('network-remove');
    await app.button('Remove network').click();
    await expect(app.page.getByRole('banner')).toContainText('Play money');
  });
});
