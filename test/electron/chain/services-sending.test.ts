import { Transaction } from 'ethers';
import { describe } from 'vitest';
import { post } from '#test/support/anvil';
import { keepMining, mine, nodeThat, tableFor, watched } from '#test/support/behind-nodes';
import { party } from '#test/support/games';
import * as services from '#test/support/public-services';
import { test } from '#test/support/world/fixture';
import { HOUR, STAKE } from '#test/support/world/world';

const { ALREADY_SENT, INDEXING, alreadySent, firstOfEachMethod, when } = services;
const isBroadcast = ({ method }) => method === 'eth_sendRawTransaction';

describe.concurrent('a host whose node', () => {
  async function expectHosted(world, expect, host) {
    const [{ game }] = await world.company(1, host.url, { prefix: 'early' });
    await mine(world, 150);
    await world.company(4, host.url);
    await host.reaches(() => /"table-finished".*"settled"/.test(host.output.stderr));
    await world.expectSettled(expect, game.record.session);
  }
  const flags = ['--confirmations', '1'];

  test.for([
    ['never answers an estimate', services.estimateHangs],
    ['has no eth_getLogs', services.noLogs],
    ['keeps only recent logs and state', services.recentHistoryOnly],
    ['says that it has each transaction already', alreadySent],
  ])('%s deals a game', async ([, fault], { world, expect }) => {
    const node = await world.proxy();
    const host = await world.serve({ rpc: node.url, flags });
    node.fault = fault();
    await expectHosted(world, expect, watched(host, { stuck: /table-step-failed/ }));
  });

  test('is a public service deals a game', async ({ world, expect }) => {
    const node = await services.publicService(await world.proxy());
    keepMining(world);
    await expectHosted(world, expect, watched(await world.serve({ rpc: node.url, flags })));
  });
});

describe.concurrent('on a rollup, a stalled game’s secrets are recorded', () => {
  const stuck = /intrinsic gas too low/;

  function expectOnlyBroadcast(expect, node, secret) {
    const holders = node.requests.filter((request) =>
      JSON.stringify(request).toLowerCase().includes(secret.slice(2)),
    );
    expect([...new Set(holders.map(({ method }) => method))]).toEqual(['eth_sendRawTransaction']);
  }

  test('by a player, who shows the node nothing beforehand', async ({ world, expect }) => {
    const [table, node] = await Promise.all([tableFor(world), nodeThat(world, services.rollup())]);
    const wallet = table.play(node, { stuck });
    await table.staked(wallet);
    await table.start();
    const { secret } = (await table.revealed(wallet)).fields;
    await world.passTime(HOUR / 2 + 1);
    await wallet.reaches(async () => (await world.onChain(table.rogue.session)).revealed[4]);
    expectOnlyBroadcast(expect, node, secret);

    await world.passTime(2 * HOUR);
    expect(await wallet.finishes()).toMatchObject({ outcome: 'provider-withheld' });
    expect(await world.gains(table.user)).toEqual([STAKE]);
  });

  test('by the host, which keeps its bond', async ({ world, expect }) => {
    const node = await nodeThat(world, services.rollup());
    const host = watched(await world.serve({ rpc: node.url }), { stuck });
    const approves = ({ data }) => ['Permit', 'Stake'].includes(data?.primaryType);
    const [silent] = await world.company(1, host.url, { prefix: 'silent', approves });
    const others = await world.company(4, host.url);
    const onChain = () => world.onChain(silent.game.record.session);
    const recorded = async () => (await onChain()).revealed.filter(Boolean);
    await host.reaches(onChain);
    await world.passTime(HOUR * 0.4);
    await host.reaches(async () => (await recorded()).length === 4);
    await world.passTime(HOUR);
    await host.reaches(async () => (await onChain()).ending);

    expect(await recorded()).toHaveLength(5);
    for (const secret of await recorded()) expectOnlyBroadcast(expect, node, secret);
    expect(await world.gains(silent, world.host, ...others)).toEqual([
      -STAKE,
      STAKE / 100n,
      ...others.map(() => 0n),
    ]);
  });
});

describe.concurrent('deploy pays once, and names good contracts, when the node', () => {
  const isReceipt = ({ method }) => method === 'eth_getTransactionReceipt';
  const indexing = () => {
    const isFirst = firstOfEachMethod();
    return when((request) => isReceipt(request) && isFirst(request), INDEXING);
  };

  test.for([
    ['never answers an estimate', services.estimateHangs],
    ['fails to estimate', services.estimateFails],
    ['estimates over the cap', services.estimateOverCap],
    ['estimates just under the cap', services.estimateNearCap],
    ['has backends a block apart', services.backendsApart],
    ['is still indexing transactions', indexing],
    ...Object.values(ALREADY_SENT).map((reply) => [
      `answers the broadcast with "${reply.error.message}"`,
      () => alreadySent(reply),
    ]),
  ])('%s', async ([, fault], { world, expect }) => {
    const node = await nodeThat(world, fault());
    const { address, start } = world.desk(world.host);
    keepMining(world);
    const deployed = await start(['deploy', '--rpc', node.url, '--from', address]).result();

    for (const part of ['token', 'escrow', 'verifier']) {
      const code = await world.node.rpc('eth_getCode', deployed[part], 'latest');
      const known = await world.node.rpc('eth_getCode', world.deployment[part], 'latest');
      expect(deployed[part]).not.toBe(world.deployment[part]);
      // Only the addresses built into them differ.
      expect(code.length).toBe(known.length);
    }
    const sent = node.requests.filter(isBroadcast).map(({ params }) => Transaction.from(params[0]));
    expect([...new Set(sent.map(({ nonce }) => nonce))]).toEqual([0]);
  });
});

test('the wallet endpoint passes on revert bytes that the node nests', async ({
  world,
  expect,
}) => {
  const node = await nodeThat(world, services.nestedRevertData());
  const pauper = world.desk(party('pauper'));
  const flags = ['--rpc', node.url, '--wallet.port', '0', '--ipcdisable'];
  const signer = watched(pauper.start(['signer', ...flags]));
  await signer.reaches(() => signer.output.stdout.endsWith('\n'));

  const { to, data } = world.token.transfer(world.bank, STAKE);
  const params = [{ from: pauper.address, to, data }, 'latest'];
  const request = { jsonrpc: '2.0', id: 1, method: 'eth_call', params };
  const { error } = await post(world.node.url, request);
  expect(error.data).toMatch(/^0x\w{8}/);
  expect(await post(JSON.parse(signer.output.stdout).wallet_http, request)).toMatchObject({
    error: { code: 3, data: error.data },
  });
});
