import { Contract, JsonRpcProvider, toQuantity } from 'ethers';
import { ONE_PKT } from '#shared/amount';
import { PRACTICE_NETWORK } from '#shared/practice';
import { expect } from '#test/e2e/support/app';
import { MOST_CLICKS_TO_SIT, rematch, test as base } from '#test/e2e/support/party';
import { startNode } from '#test/support/faulty-node';

const SEPOLIA = 11_155_111;
const GIFT = 200n * ONE_PKT;

const test = base.extend({
  /** A chain that Hongbao did not start, in the place of Sepolia's public nodes. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  sepolia: async ({}, use) => {
    const node = await startNode(SEPOLIA);
    await node.rpc('evm_setIntervalMining', 1);
    const reader = new JsonRpcProvider(node.url, SEPOLIA, { staticNetwork: true });
    await use({ node, reader, env: { HONGBAO_ENDPOINTS: `sepolia=${node.url},${node.url}/` } });
    reader.destroy();
    await node.stop();
  },
});

test('a party on a named network: one summary, a guest with no ETH, a rematch, and the rest taken back', async ({
  sepolia: { node, reader, env },
  arrive,
}) => {
  const host = await arrive('Mei', { env });
  const patron = await host.app.createAccount('Savings');
  await node.rpc('anvil_setBalance', patron, toQuantity(10n ** 19n));
  await host.app.goTo('Play');
  await host.app.button('Play with friends').click();
  await host.page.getByLabel('Your name').fill(host.name);
  await host.page.getByLabel('Play with', { exact: true }).selectOption('Sepolia');
  await expect(host.page.getByRole('dialog')).toContainText('They will see your addresses');
  await host.app.review('party-host-network');
  await host.app.button('Add Sepolia and start the party').click();
  await host.app.review('approve-party', await host.app.prompt('Host a party on Sepolia'));
  await host.app.answer('Host a party on Sepolia', 'Host the party');
  await host.app.answer(/^Send/, /^Send/);
  const link = await host.copyInvite();

  const guest = await arrive('Jonas', { link, env });
  const both = [host, guest];
  await guest.introduce();
  await guest.app.button('Join the party').click();
  await expect(guest.page.getByText('This party plays on Sepolia')).toBeVisible();
  await guest.app.review('party-needs-network');
  await guest.app.button('Add Sepolia and join').click();
  await host.app.button(/^Let in/).click();
  await host.app.review('approve-guests', await host.app.prompt('Let in 1 guest'));
  await host.app.answer('Let in 1 guest', 'Let them in');
  await host.addBots(3);

  for (const { app } of both) await app.button('I’m ready').click();
  await Promise.all(both.map((friend) => friend.allowBudget()));
  await Promise.all(both.map((friend) => friend.stakeAndReveal()));
  await expect(guest.app.button('Open the red packet')).toBeVisible();
  expect(guest.clicks).toBeLessThanOrEqual(MOST_CLICKS_TO_SIT);
  await host.openPacket();
  const first = await guest.openPacket();

  await test.step('the top bar names the party’s network, whichever is the current one', async () => {
    await guest.app.call('selectNetwork', PRACTICE_NETWORK.id);
    await guest.app.goTo('History');
    await expect(guest.page.getByRole('banner')).toContainText('Play money');
    await guest.app.button(/^Party/).click();
    await expect(guest.page.getByRole('banner')).toHaveText(/^Sepolia\s*Chain/);
  });

  await rematch(both);
  await host.openPacket();
  const net = first + (await guest.openPacket());
  await host.expectScore(guest, net);

  const { you, gameId } = await guest.app.call('party');
  const { escrow, provider } = await guest.app.call('game', gameId);
  const abi = [
    'function TOKEN() view returns (address)',
    'function balanceOf(address) view returns (uint)',
  ];
  const token = new Contract(await new Contract(escrow, abi, reader).TOKEN(), abi, reader);
  expect(await token.balanceOf(you)).toBe(GIFT + net);
  expect(await reader.getBalance(you)).toBe(0n);

  await host.app.button('End').click();
  await host.app.button('End the party').click();
  await expect(host.app.button('Play with friends')).toBeVisible();
  await host.app.goTo('Settings');
  await host.region('Party funds').scrollIntoViewIfNeeded();
  await host.app.review('settings-party');
  const [before, left] = [await reader.getBalance(patron), await reader.getBalance(provider)];
  await host.app.button('Take it back into this account').click();
  await expect(host.region('Party funds')).toContainText('went back to Savings');
  expect(await token.balanceOf(provider)).toBe(0n);
  expect((await reader.getBalance(patron)) - before).toBeGreaterThan(left / 2n);
});

test('the room: a pasted link, a name that poses as a mark, a refused Stake, a watcher, the bench and the door', async ({
  arrive,
}) => {
  const host = await arrive('Mei');
  await host.app.button('Play with friends').click();
  await host.introduce();
  await host.app.button('Start the party').click();
  const link = await host.copyInvite();

  const guest = await arrive('You');
  await guest.app.inMain(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setContentSize(860, 600),
  );
  await guest.app.createAccount();
  await guest.app.goTo('Play');
  await guest.app.button('Join by invite').click();
  await guest.page.getByLabel('Invite link').fill(link.slice(0, -4));
  await guest.app.button('Continue').click();
  await guest.page.getByLabel('Your name').fill(guest.name);
  await guest.app.button('Join the party').click();
  await expect(guest.page.getByRole('alert')).toContainText('cut short or damaged');
  await guest.page.getByLabel('Invite link').fill(link);
  await guest.app.button('Join the party').click();
  await expect(guest.page.getByText('You are at the door')).toBeVisible();
  await guest.app.review('party-at-door');

  await test.step('the sidebar calls the host back', async () => {
    await host.app.goTo('History');
    await host.app.button(/^Party.*1 at the door/).click();
    await host.app.review('party-door');
    await host.app.button(/^Let in/).click();
  });
  const poser = host.seats().filter({ has: host.page.locator('bdi', { hasText: 'You' }) });
  await expect(poser).toContainText((await guest.app.call('party')).you.slice(0, 6));
  await expect(poser.locator('.marks')).toHaveText('');
  await expect(host.seats().filter({ hasText: 'Mei' }).locator('.marks')).toHaveText('YouHost');

  await host.addBots(4);
  await host.app.button('Watch').click();
  await expect(guest.region('Watching')).toContainText('Mei');
  await guest.app.button('I’m ready').click();
  await guest.allowBudget();
  await guest.app.answer('Stake 10 PKT', 'Reject');
  await guest.app.goTo('History');
  await guest.app.button(/^Party.*Needs you/).click();
  await expect(guest.page.getByRole('alert')).toContainText('rejected');
  await guest.app.review('party-refused');

  await guest.app.button('I’m ready').click();
  await guest.allowBudget();
  await guest.app.answer('Stake 10 PKT', 'Approve stake');
  await guest.app.prompt('Reveal your secret');
  await expect(guest.region('Progress')).toContainText('Keep Hongbao running');
  await guest.app.review('party-playing');
  await guest.app.answer('Reveal your secret', 'Approve reveal');
  await expect(host.region('The result')).toContainText('paid 10 PKT for the packet');
  await host.app.review('party-watched');
  // By now the host has counted the game, and the guest has been told the score.
  await expect.poll(async () => (await guest.app.call('party')).lastDraw?.number).toBe(1);
  await guest.app.review('party-sealed');
  await host.expectScore(guest, await guest.openPacket());
  await guest.app.review('party-result-small');
  const overflow = (main) => main.scrollWidth - main.clientWidth;
  expect(await guest.page.getByRole('main').evaluate(overflow)).toBe(0);

  await host.app.button('Guests').click();
  await host.app.review('party-guests');
  await host.app.button('Bench').click();
  await expect(guest.region('You are watching')).toBeVisible();
  await host.app.button('Turn away').click();
  await expect(guest.page.getByText('The host has turned you away')).toBeVisible();
  await guest.app.review('party-turned-away');

  await guest.app.button('Close the party').click();
  await guest.app.button('Play with friends').click();
  await expect(guest.page.getByLabel('Your name')).toHaveValue(guest.name);
});
