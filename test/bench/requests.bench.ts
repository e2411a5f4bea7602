// What the app asks of a node in an hour, on a chain with a block every two seconds.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { App } from '#test/e2e/support/app';
import { cheapKeyFile } from '#test/support/key-files';
import { startRogueHost } from '#test/support/world/rogue-host';
import { HOUR, World } from '#test/support/world/world';

/**
 * Whole minutes, because balances are read once a minute. The guard's one recording of a secret
 * falls within it, and so counts as if it came again in every window.
 */
const WINDOW_SECONDS = Number(process.env.HONGBAO_BENCH_SECONDS ?? 240);
const SETTLING_SECONDS = 20;
const [IDLE_LIMIT, GAME_LIMIT] = [300, 2000];
const PROMPTS = [
  // This one funds the guard.
  ['Send a transaction', 'Send'],
  ['Allow a budget', 'Allow budget'],
  ['Stake 10 PKT', 'Approve stake'],
  ['Reveal your secret', 'Approve reveal'],
];

async function stake({ app, host }) {
  await app.takeSeat();
  for (const [title, button] of PROMPTS) await app.answer(title, button);
  await host.receives('Stake');
}

async function reveal({ app, host }) {
  await stake({ app, host });
  await host.start();
  host.say(host.ready());
  await host.receives('Reveal');
}

async function addAccounts({ app }) {
  for (let index = 0; index < 9; index++)
    writeFileSync(join(app.dataFolder, 'keystore', `key-${index}`), cheapKeyFile('secret').text);
}

/** `shows` is on the screen when the counting begins, and still when it ends. */
const SCENES = [
  { name: 'idle, first screen', limit: IDLE_LIMIT, enter: () => {}, shows: '1,000 PKT' },
  { name: 'idle, ten accounts', limit: IDLE_LIMIT, enter: addAccounts, shows: 'All accounts 10' },
  {
    name: 'idle, Payments',
    limit: IDLE_LIMIT,
    enter: ({ app }) => app.goTo('Payments'),
    shows: '1,000 PKT',
  },
  {
    name: 'game, waiting for its start',
    limit: GAME_LIMIT,
    enter: stake,
    shows: /Waiting for the host to start/,
  },
  {
    name: 'game, waiting for a reveal',
    limit: GAME_LIMIT,
    enter: reveal,
    shows: /Waiting for \d more players to reveal|yet to acknowledge/,
  },
];

/** An app with a funded account, a node of its own, and a host whose escrow it knows. */
async function open(world, host, name) {
  const node = await world.proxy();
  const dataFolder = join(world.folder, name);
  const store = (file, content) =>
    writeFileSync(join(dataFolder, file), JSON.stringify({ version: 1, ...content }));
  const chainId = String(world.node.chainId);
  const network = { id: 'town', name: 'Town', chainId, confirmations: 3, playMoney: false };
  const { escrow } = world.deployment;
  mkdirSync(dataFolder);
  store('networks.json', { selected: 'town', networks: [{ ...network, rpcUrl: node.url }] });
  store('hosts.json', {
    hosts: [{ networkId: 'town', hostUrl: host.url, escrow, provider: world.host.address }],
  });

  const app = await App.launch(dataFolder);
  world.defer(() => app.quit());
  app.page.setDefaultTimeout(120_000);
  await world.fund({ address: await app.createAccount() });
  return { app, host, node };
}

function commonest(methods) {
  const counts = new Map();
  for (const method of methods) counts.set(method, (counts.get(method) ?? 0) + 1);
  const sorted = [...counts].sort(([, a], [, b]) => b - a);
  return sorted.map(([method, count]) => `${method} ${count}`).join(', ');
}

it('requests an hour', async () => {
  const world = await World.create();
  onTestFinished(() => world.stop());
  const hosts = [];
  for (const { name } of SCENES) hosts.push(await startRogueHost(world, { seed: name }));
  await world.node.rpc('anvil_mine', '0x40', '0x2');
  await world.node.rpc('evm_setIntervalMining', 2);

  const running = [];
  for (const [index, scene] of SCENES.entries())
    running.push({ ...scene, ...(await open(world, hosts[index], `app-${index}`)) });
  for (const scene of running) await scene.enter(scene);
  const allShow = () =>
    Promise.all(running.map(({ app, shows }) => app.page.getByText(shows).first().waitFor()));
  await allShow();
  await sleep(SETTLING_SECONDS * 1000);

  for (const { node } of running) node.requests = [];
  await sleep(WINDOW_SECONDS * 1000);
  const rows = running.map(({ name, limit, node: { methods } }) => {
    return { name, limit, methods, hourly: Math.round((methods.length * HOUR) / WINDOW_SECONDS) };
  });
  await allShow();

  console.log(`\nRequests an hour, with 2-second blocks, from ${WINDOW_SECONDS} seconds of each`);
  for (const { name, limit, methods, hourly } of rows) {
    const figures = `${String(hourly).padStart(6)}  limit ${String(limit).padStart(4)}`;
    console.log(`  ${name.padEnd(28)} ${figures}  ${commonest(methods)}`);
  }
  for (const { name, limit, hourly } of rows) {
    expect.soft(hourly, name).toBeLessThanOrEqual(limit);
    // A game that is not being watched would be cheap too.
    if (limit === GAME_LIMIT) expect.soft(hourly, name).toBeGreaterThan(0);
  }
});
