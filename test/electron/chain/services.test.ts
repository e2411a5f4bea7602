import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'vitest';
import { STUCK, keepMining, mine, nodeThat, tableFor, watched } from '#test/support/behind-nodes';
import * as services from '#test/support/public-services';
import { onFirstEscrow, test } from '#test/support/world/fixture';

const { BAD_GATEWAY, QUOTA_SPENT, RATE_LIMITS, behaving, firstOfEachMethod, when } = services;

describe.concurrent('a player whose node', () => {
  test('goes dark is told that the stake is at risk, and is paid once it is back', async ({
    world,
    expect,
  }) => {
    const [table, node] = await Promise.all([tableFor(world), world.proxy()]);
    const wallet = table.play(node);
    await table.staked(wallet);
    expect(wallet.output.stderr).not.toMatch(/stake is at risk/);
    node.fault = () => BAD_GATEWAY;
    await wallet.reaches(() => /stake is at risk/.test(wallet.output.stderr));

    node.fault = undefined;
    await table.playOut(expect, wallet);
  });

  // The first escrow's state tells the least. long-wait.test.ts has the same nodes on the second.
  onFirstEscrow.for([
    ['keeps only recent logs and state', services.recentHistoryOnly],
    ['refuses a wide log range with a web page', services.gatewayLogCap],
    ['has no eth_getLogs', () => services.withoutMethods('eth_getLogs')],
    ['refuses every log query as over its limit', services.noLogs],
  ])('%s is paid after 150 blocks at the table', async ([, fault], { world, expect }) => {
    const table = await tableFor(world);
    const wallet = table.play(await nodeThat(world, fault()), { stuck: STUCK });
    await table.staked(wallet);
    await mine(world, 150);
    await table.playOut(expect, wallet);
  });

  test.for([
    ['a 502', BAD_GATEWAY],
    ...Object.entries(RATE_LIMITS).map(([name, reply]) => [`a rate limit (${name})`, reply]),
  ])('first answers each method with %s is paid', async ([, reply], { world, expect }) => {
    const table = await tableFor(world);
    const wallet = table.play(await nodeThat(world, when(firstOfEachMethod(), reply)));
    await table.staked(wallet);
    await table.playOut(expect, wallet);
  });

  test('has backends a block apart is paid', async ({ world, expect }) => {
    const table = await tableFor(world);
    keepMining(world);
    const wallet = table.play(await nodeThat(world, services.backendsApart()));
    await table.staked(wallet);
    await table.playOut(expect, wallet);
  });

  test('serves neither logs nor receipts is stopped before anything is signed', async ({
    world,
    expect,
  }) => {
    const noReceipts = services.withoutMethods('eth_getTransactionReceipt', 'eth_getBlockReceipts');
    const table = await tableFor(world);
    const wallet = table.play(await nodeThat(world, behaving(services.noLogs(), noReceipts)), {
      stuck: /Approved by --yes/,
    });
    await wallet.reaches(() => wallet.child.exitCode !== null);
    const { status, stderr } = await wallet.done;
    expect(stderr).toMatch(/cannot follow a game/);
    expect(stderr).not.toMatch(/Approved/);
    expect(status).toBe(1);
    expect(table.rogue.received).toEqual({});
    expect(await table.user.start(['game', 'resume']).result()).toEqual([]);
  });

  test('has spent its quota is told so, before a game and in one', async ({ world, expect }) => {
    const [table, node] = await Promise.all([tableFor(world), nodeThat(world, () => QUOTA_SPENT)]);
    expect(await table.play(node).done).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/quota/),
    });

    node.fault = undefined;
    const wallet = table.play(node);
    await table.staked(wallet);
    node.fault = () => QUOTA_SPENT;
    await wallet.reaches(() => /quota/.test(wallet.output.stderr));
  });

  test('packs its replies is paid, having named itself and asked for them', async ({
    world,
    expect,
  }) => {
    const [table, node] = await Promise.all([tableFor(world), nodeThat(world, services.gzipped())]);
    const wallet = table.play(node);
    await table.staked(wallet);
    await table.playOut(expect, wallet);
    for (const headers of node.headers) {
      expect(headers).toMatchObject({
        'user-agent': expect.stringMatching(/\w/),
        'accept-encoding': expect.stringContaining('gzip'),
      });
    }
  });

  test('hangs up after each reply does not ask for the chain id each time', async ({
    world,
    expect,
  }) => {
    const hangsUp = async (_, pass) => ({ ...(await pass()), headers: { connection: 'close' } });
    const [table, node] = await Promise.all([tableFor(world), nodeThat(world, hangsUp)]);
    const wallet = table.play(node);
    await table.staked(wallet);
    await table.playOut(expect, wallet);
    const asked = node.methods.filter((method) => method === 'eth_chainId');
    expect(asked.length).toBeLessThan(node.requests.length / 4);
  });

  test.for([
    ['dies', (node) => node.stop()],
    ['runs out of quota', (node) => (node.fault = () => QUOTA_SPENT)],
  ])('%s in mid-game is paid through the network’s spare', async ([, fail], { world, expect }) => {
    const [table, first, spare] = await Promise.all([
      tableFor(world),
      world.proxy(),
      world.proxy(),
    ]);
    const { user, rogue } = table;
    const network = {
      id: 'town',
      name: 'Town',
      chainId: String(world.node.chainId),
      confirmations: 1,
      playMoney: false,
      rpcUrl: first.url,
      spareUrls: [spare.url],
    };
    writeFileSync(
      join(user.dataFolder, 'networks.json'),
      JSON.stringify({ version: 1, selected: 'town', networks: [network] }),
    );
    const wallet = watched(user.start(['game', 'play', rogue.url, '--network', 'Town']));
    await table.staked(wallet);
    expect(first.methods).toContain('eth_call');
    expect(spare.methods).not.toContain('eth_call');

    fail(first);
    await table.playOut(expect, wallet);
  });
});
