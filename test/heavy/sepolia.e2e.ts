import { PKT, formatAmount } from '#shared/amount';
import { expect } from '#test/e2e/support/app';
import { publicService } from '#test/support/public-services';
import { PURSE } from '#test/support/world/world';
import { startHardhat } from './support/hardhat';
import { test } from './support/town';

const SEPOLIA = 11_155_111;

test('a newcomer picks Sepolia, and plays a whole game with everyone on public nodes', async ({
  townOn,
}) => {
  const town = townOn(await startHardhat({ chainId: SEPOLIA }));
  // Old enough for a public service to refuse its first blocks.
  await town.node.rpc('hardhat_mine', '0xc8');

  /** Each party has two services of its own, each with its own seeded faults. */
  let seed = 0;
  async function onPublicNodes() {
    const services = [];
    while (services.length < 2)
      services.push(await publicService(await town.proxy(), { seed: ++seed }));
    const env = { HONGBAO_ENDPOINTS: `sepolia=${services.map(({ url }) => url).join()}` };
    return { env, node: ['--network', 'sepolia'], services };
  }

  await town.deploy(await onPublicNodes());
  const others = [];
  for (const name of ['host', 'north', 'east', 'south', 'west']) {
    others.push(town.desk(name, await onPublicNodes()).withKey());
  }
  await town.fund(...others);
  const [host, ...players] = others;
  const { invite } = await host.serve();

  const route = await onPublicNodes();
  const app = await town.desk('newcomer', route).launch();
  const { page } = app;
  const newcomer = { address: await app.createAccount() };
  await town.fund(newcomer);

  await test.step('pick Sepolia', async () => {
    await page.getByRole('banner').getByRole('combobox').selectOption({ label: 'Add a network…' });
    await page.getByRole('radio', { name: /^Sepolia/ }).click();
    await expect(page.getByRole('dialog')).toContainText('They will see your addresses');
    expect(route.services.flatMap(({ requests }) => requests)).toEqual([]);
    await app.button('Add Sepolia and switch to it').click();
    await expect(app.balance('ETH')).toHaveText('100 ETH');
  });

  await test.step('accept the invite, give the guard its gas, and sit down', async () => {
    await app.goTo('Play');
    await app.button('Join by invite').click();
    await page.getByLabel('Invite link').fill(invite);
    await app.button('See its tables').click();
    await expect(page.getByText('5 seats free')).toBeVisible();
    await app.photograph('sepolia-lobby');
    await app.takeSeat();
    await app.answer('Send a transaction', 'Send');
    await app.answer('Allow a budget', 'Allow budget');
    await expect((await app.prompt('Stake 10 PKT')).getByRole('main')).toContainText('Sepolia');
    await app.answer('Stake 10 PKT', 'Approve stake');
    await app.answer('Reveal your secret', 'Approve reveal');
  });

  const games = players.map((player) => player.play(invite));
  await town.expectPaid();
  await app.button('Open the red packet').click();

  const [net, ...nets] = await town.gains(newcomer, ...players);
  const results = await Promise.all(games.map((game) => game.result()));
  expect(results).toMatchObject(nets.map((net) => ({ net: String(net), findings: [] })));
  const shown = formatAmount(net < 0n ? -net : net, PKT, 4);
  await expect(page.getByRole('region', { name: 'Your result' })).toContainText(shown);
  await app.photograph('sepolia-result');
  await app.goTo('Accounts');
  await expect(app.balance('PKT')).toHaveText(formatAmount(PURSE + net, PKT, 4));

  const sent = await town.transactionsOf(town.bank, newcomer, ...others);
  expect(sent.filter(({ failed }) => failed)).toEqual([]);
  expect(sent.flatMap(({ call }) => call ?? [])).toEqual(['start', 'settle']);
});
