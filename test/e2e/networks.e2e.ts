import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { toQuantity } from 'ethers';
import { formatInvite } from '#shared/game/invite';
import { startNode, startProxy } from '#test/support/faulty-node';
import { HIDDEN_HOST, NO_PROXIES, startForwardProxy } from '#test/support/forward-proxy';
import { party } from '#test/support/games';
import { randomAddress } from '#test/support/odd-tokens';
import { startRogueHost } from '#test/support/world/rogue-host';
import { World } from '#test/support/world/world';
import { test as base, expect } from './support/app';

const KEY = 'k3y0f7h3n0d3';
const SEPOLIA = 11_155_111;

const test = base.extend({
  /** Puts two proxies of a node in the place of a named network's public endpoints. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  standIn: async ({}, use) => {
    const before = process.env.HONGBAO_ENDPOINTS;
    const all = [];
    await use(async (slug, node, host = '127.0.0.1') => {
      const proxies = [await startProxy(node.url), await startProxy(node.url)];
      all.push(...proxies);
      const urls = proxies.map(({ url }) => url.replace('127.0.0.1', host));
      process.env.HONGBAO_ENDPOINTS += ` ${slug}=${urls.join()}`;
      return { urls, heard: () => proxies.flatMap(({ requests }) => requests) };
    });
    process.env.HONGBAO_ENDPOINTS = before;
    for (const proxy of all) proxy.stop();
  },
});

let sepolia, polygon;
test.beforeAll(async () => {
  [sepolia, polygon] = await Promise.all([startNode(SEPOLIA), startNode(137)]);
});
test.afterAll(() => Promise.all([sepolia.stop(), polygon.stop()]));

const dialogOf = (app) => app.page.getByRole('dialog');
const switcherOf = (app) => app.page.getByRole('banner').getByRole('combobox');
const pick = (app, name) => dialogOf(app).getByRole('radio', { name }).click();
const call = (app, name, input) =>
  app.page.evaluate(([method, value]) => globalThis.wallet[method](value), [name, input]);

test('a newcomer picks Sepolia, which hears nothing before and little after', async ({
  launch,
  standIn,
}) => {
  const { heard } = await standIn('sepolia', sepolia);
  const unpicked = await standIn('polygon', polygon);
  const app = await launch();
  const me = await app.createAccount();
  await sepolia.rpc('anvil_setBalance', me, toQuantity(2n * 10n ** 18n));

  await switcherOf(app).selectOption({ label: 'Add a network…' });
  await pick(app, /^Polygon/);
  await expect(dialogOf(app)).toContainText('run by Allnodes and dRPC');
  await pick(app, /^Sepolia Test network/);
  await expect(dialogOf(app)).toContainText('Allnodes and Tenderly. They will see your addresses');
  await app.review('network-pick');
  expect(heard()).toEqual([]);

  await app.button('Add Sepolia and switch to it').click();
  await expect(app.balance('ETH')).toHaveText('2 ETH');
  await expect(switcherOf(app)).toHaveValue(`chain-${SEPOLIA}`);
  await expect(dialogOf(app)).toBeHidden();

  await test.step('its balances are read once a minute, and on coming back', async () => {
    await app.page.clock.install();
    await app.page.reload();
    await expect(app.balance('ETH')).toHaveText('2 ETH');
    await app.page.clock.pauseAt((await app.page.evaluate(() => Date.now())) + 5000);
    const reads = () =>
      heard().filter(({ params }) => params?.[0]?.toLowerCase?.() === me.toLowerCase()).length;
    // A later read of another address has to wait its turn behind any that time has set off.
    const readsAfter = async (seconds) => {
      const before = reads();
      await app.page.clock.runFor(seconds * 1000);
      await call(app, 'balances', randomAddress());
      return reads() - before;
    };
    const comeBack = () =>
      app.page.evaluate(() => globalThis.dispatchEvent(new globalThis.Event('focus')));
    await readsAfter(15);
    const before = reads();
    await comeBack();
    await expect.poll(reads).toBeGreaterThan(before);
    await readsAfter(1);
    expect(await readsAfter(50)).toBe(0);
    const rested = reads();
    await readsAfter(15);
    await expect.poll(reads).toBeGreaterThan(rested);
  });
  expect(unpicked.heard()).toEqual([]);
});

test('an own node on Polygon has its facts and its coin, and spares on request', async ({
  launch,
  standIn,
}) => {
  const { urls, heard } = await standIn('polygon', polygon);
  const app = await launch();
  const me = await app.createAccount();
  await polygon.rpc('anvil_setBalance', me, toQuantity(2n * 10n ** 18n));
  const field = (name) => dialogOf(app).getByLabel(name, { exact: true });
  const nodes = dialogOf(app).getByRole('listitem');
  const masked = `${polygon.url}/…`;

  await app.goTo('Settings');
  await app.button('Add network').click();
  await pick(app, /^Your own node/);
  await field('Node URL').fill(`${polygon.url}/?${KEY}`);
  await app.review('network-own');
  await app.button('Connect').click();
  await expect(field('Name')).toHaveValue('Polygon');
  await expect(field('Block explorer (optional)')).toHaveValue('https://polygonscan.com');
  await app.review('network-own-found');
  await app.button('Add and switch to it').click();
  await expect(app.page.getByRole('region', { name: 'Networks' })).toContainText('Connected');

  await test.step('edit its nodes', async () => {
    await app.button('Edit Polygon').click();
    await expect(nodes).toHaveText([masked]);
    await field('Another node’s URL').fill(sepolia.url);
    await app.button('Add node').click();
    await expect(dialogOf(app)).toContainText('is on chain 11155111, but Polygon is chain 137');
    await app.review('network-edit-refused');
    await app.button('Add them as spares').click();
    await expect(nodes).toContainText([masked, 'Allnodes', 'dRPC']);
    await field('Another node’s URL').fill(polygon.url);
    await app.button('Add node').click();
    await expect(nodes).toHaveCount(4);
    await app.button('Move node 2 up').click();
    await expect(nodes.nth(1)).toHaveText(masked);
    await app.review('network-edit');
    await app.button('Remove node 3').dblclick();
    await expect(nodes).toHaveCount(3);
    await field('Another node’s URL').fill(`${polygon.url}/?typed`);
    await app.button('Save').click();
    await expect(dialogOf(app)).toBeHidden();
    await app.review('network-list');
    const listed = await call(app, 'listNetworks');
    const addresses = listed.value.current.nodes.map(({ address }) => address);
    expect(addresses).toEqual([polygon.url, masked, masked, urls[1]]);
    expect(inspect(listed, { depth: null })).not.toContain(KEY);
  });

  await test.step('pay, with fees in POL', async () => {
    await app.goTo('Payments');
    await app.button('Send').click();
    await field('To').fill(randomAddress());
    await field('Amount').fill('1.5 POL');
    await expect(dialogOf(app)).toContainText(/about [\d.]+ POL, at most [\d.]+ POL/);
    await app.button('Review payment').click();
    const prompt = await app.prompt(/Send/);
    await expect(prompt.getByRole('region', { name: 'Preview' })).toContainText('−1.5 POL');
    await expect(prompt.locator('body')).not.toContainText('ETH');
    const shown = await prompt.evaluate(() => globalThis.approval.currentPrompt());
    expect(inspect(shown, { depth: null })).toContain('Polygon');
    expect(inspect(shown, { depth: null })).not.toContain(KEY);
    await app.review('network-prompt', prompt);
    await prompt.locator('.button.primary').click();
    const activity = app.page.getByRole('region', { name: 'Activity' });
    await expect(activity).toContainText(/fee [\d.]+ POL/);
  });
  expect(heard()).toEqual([]);
});

for (const [kind, nodes] of [
  ['link', 'public nodes'],
  ['bare address', 'public nodes'],
  ['link', 'an own node'],
]) {
  test(`an invite’s ${kind} offers its network, then leads to the tables through ${nodes}`, async ({
    launch,
    standIn,
  }) => {
    const world = await World.create();
    try {
      await world.node.rpc('anvil_setChainId', SEPOLIA);
      const { escrow } = await world.node.deploy(party('second bank').address);
      const domain = { chainId: BigInt(SEPOLIA), escrow };
      const { url: hostUrl } = await startRogueHost(world, { domain });
      const link = formatInvite({ hostUrl, ...domain, provider: world.host.address });
      const { heard } = await standIn('sepolia', world.node);
      const app = await launch();
      await app.createAccount();

      await app.goTo('Play');
      await app.button('Join by invite').click();
      await app.page.getByLabel('Invite link').fill(kind === 'link' ? link : hostUrl);
      await app.button('See its tables').click();
      await expect(dialogOf(app)).toContainText('They will see your addresses');
      await app.review('invite-network');
      expect(heard()).toEqual([]);
      if (nodes === 'public nodes') {
        await app.button('Add Sepolia and see the tables').click();
      } else {
        await app.button('Use my own node instead').click();
        await app.page.getByLabel('Node URL').fill(world.node.url);
        await app.button('Connect').click();
        await app.button('Add and switch to it').click();
      }
      await expect(app.page.getByText('1 seat free')).toBeVisible();
      await expect(dialogOf(app)).toBeHidden();
      await expect(switcherOf(app)).toHaveValue(`chain-${SEPOLIA}`);
      expect(heard().length > 0).toBe(nodes === 'public nodes');
      await app.quit();
    } finally {
      await world.stop();
    }
  });
}

test('a node is reached through the proxy in the desktop’s settings', async ({
  launch,
  standIn,
  scratch,
}) => {
  test.skip(process.platform !== 'linux', 'Elsewhere they cannot be set for one program alone.');
  const proxy = await startForwardProxy();
  try {
    const settings = join(scratch, '.config');
    mkdirSync(settings);
    const lines = ['[Proxy Settings]', 'ProxyType=1', `httpProxy=${proxy.url}`, ''];
    writeFileSync(join(settings, 'kioslaverc'), lines.join('\n'));
    const kde = { XDG_CURRENT_DESKTOP: 'KDE', KDE_SESSION_VERSION: '5', XDG_CONFIG_HOME: settings };
    await standIn('sepolia', sepolia, HIDDEN_HOST);
    const app = await launch([], undefined, scratch, { ...NO_PROXIES, ...kde });
    const me = await app.createAccount();
    await sepolia.rpc('anvil_setBalance', me, toQuantity(3n * 10n ** 18n));

    await switcherOf(app).selectOption({ label: 'Add a network…' });
    await app.button('Add Sepolia and switch to it').click();
    await expect(app.balance('ETH')).toHaveText('3 ETH');
    expect(new Set(proxy.seen)).toEqual(new Set([HIDDEN_HOST]));
  } finally {
    proxy.stop();
  }
});

test('the fallback Electron refuses a public network', async ({ launch, standIn }) => {
  // This test's own proxies, under a spelling of their address that does not count as loopback.
  const { heard } = await standIn('sepolia', sepolia, '[::ffff:7f00:1]');
  const app = await launch();
  await app.createAccount();
  test.skip(!(await call(app, 'appInfo')).value.onFallbackRuntime, 'This Electron is official.');
  await switcherOf(app).selectOption({ label: 'Add a network…' });
  await app.button('Add Sepolia and switch to it').click();
  await expect(dialogOf(app).getByRole('alert')).toContainText('connects only to this computer');
  await app.review('network-refused');
  expect((await call(app, 'listNetworks')).value.networks).toHaveLength(1);
  expect(heard()).toEqual([]);
});
