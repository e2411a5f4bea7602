import { MaxUint256, toQuantity } from 'ethers';
import { describe } from 'vitest';
import { RECORDINGS } from '#electron/game/host/budget';
import { highestFee, priceCall } from '#electron/sending/pricing';
import { connectNode } from '#test/support/connect';
import { honestGame, party } from '#test/support/games';
import { funded, gameIn, healthOf, hostHere, permitBy } from '#test/support/world/by-hand';
import { BOTH_ESCROWS, test } from '#test/support/world/fixture';
import { HOUR, PURSE, STAKE, until } from '#test/support/world/world';

const GWEI = 10n ** 9n;

/** A node by which gas costs one gwei, and what recording one secret costs there. */
async function pricedNode(world) {
  const node = await world.proxy();
  node.fault = ({ method }) =>
    method === 'eth_maxPriorityFeePerGas' ? { result: toQuantity(GWEI) } : undefined;
  const chain = await connectNode(node.url);
  world.defer(() => chain.close());
  const standIn = world.escrow.recordingStandIn();
  return { node, recording: await priceCall(chain, world.host.address, { standIn }) };
}

const giveCoins = (world, wei) =>
  world.node.rpc('anvil_setBalance', world.host.address, toQuantity(wei));

describe.concurrent('of five tables that fill together, two start', () => {
  test.for([
    ['with gas for two', (world) => giveCoins(world, 2_500_000n * GWEI), 'short of ETH for gas'],
    [
      'with the bond for two',
      (world) =>
        world.node.send(world.host.address, world.token.transfer(world.bank, PURSE - 14n * STAKE)),
      'cannot put up a bond of 50 PKT',
    ],
  ])('%s', async ([, limit, cause], { world, expect }) => {
    const { node } = await pricedNode(world);
    await limit(world);
    const host = await hostHere(world, { rpc: node.url, limits: { reservationsPerConnection: 5 } });
    const players = await funded(world, 4);
    const sessions = [];
    while (sessions.length < 5) {
      const { result } = await host.reserve(players[0], await host.firstTable(), true);
      sessions.push(gameIn(result).opening.session);
    }
    for (const session of sessions) await host.seat(players, session);

    const last = await funded(world, 5, 'last');
    await world.node.rpc('evm_setAutomine', false);
    await Promise.all(sessions.map((session, at) => host.seat([last[at]], session)));

    const refused = () => host.events.filter(({ message }) => message?.includes(cause));
    const tablesIn = (events) => new Set(events.map(({ session }) => session)).size;
    const sent = async () => Number((await world.node.rpc('txpool_status')).pending);
    await until(async () => (await sent()) + tablesIn(refused()) >= 5);
    expect([await sent(), host.lobby.bonds.games]).toEqual([2, 2]);
  });
});

test.concurrent(
  'a host that is short of gas says so, and does not ask its node for each stranger',
  async ({ world, expect }) => {
    const { node } = await pricedNode(world);
    await giveCoins(world, 1n);
    const host = await hostHere(world, { rpc: node.url });
    const session = await host.firstTable();
    const answers = await Promise.all(
      [...'abcd'].map((name) => host.reserve(party(name), session)),
    );
    for (const { error } of answers) expect(error.message).toContain('short of ETH for gas');
    expect(node.methods.filter((method) => method === 'eth_getBalance')).toHaveLength(1);
    expect(await healthOf(host)).toMatchObject({ code: 503, status: 'short-of-funds' });

    await giveCoins(world, 10n ** 18n);
    await until(async () => (await healthOf(host)).code === 200);
  },
);

describe.concurrent.each(BOTH_ESCROWS)('on the %s escrow', (_, test) => {
  test('what is set aside covers the dearest start and the dearest end, and little more', async ({
    world,
    expect,
  }) => {
    const { recording } = await pricedNode(world);
    const { escrow, host: provider, domain, node } = world;
    const { offer, stakes, players, secrets, providerSecret, session } = honestGame({
      domain,
      provider,
    });
    for (const who of players) await world.fund(who, STAKE);
    await node.send(provider.address, world.token.transfer(world.bank, PURSE - 5n * STAKE));
    await world.allow(provider, MaxUint256);
    const gasOf = async (call) => (await node.send(provider.address, call)).gasUsed;

    const permits = players.map((who) => permitBy(world, who, { value: 2n * STAKE }));
    const spent = { toStart: await gasOf(escrow.start(offer, stakes, permits)), toEnd: 0 };
    const { game } = await world.onChain(session);
    for (const [seat, secret] of [...secrets, providerSecret].entries())
      spent.toEnd += await gasOf(escrow.recording({ session, game }, [{ seat, secret }])[0]);
    await world.passTime(HOUR + 1);
    spent.toEnd += await gasOf(escrow.expire(game));

    const inRecordings = (gas) => BigInt(Math.ceil(gas / Number(recording.gas)));
    expect(RECORDINGS[escrow.version]).toEqual({
      toStart: inRecordings(spent.toStart) + 1n,
      toEnd: inRecordings(spent.toEnd) + 1n,
    });
  });

  test('the last of the gas goes to saving every bond', async ({ world, expect }) => {
    const { node, recording } = await pricedNode(world);
    const host = await hostHere(world, { rpc: node.url });
    const players = await funded(world, 5);
    const sessions = [];
    while (sessions.length < 2) sessions.push(await host.begin(players));
    for (const session of sessions)
      for (const who of players.slice(1)) await host.reveal(who, session);
    await giveCoins(world, 2n * highestFee(recording));
    await until(async () => (await healthOf(host)).status === 'short-of-funds');

    await world.passTime(HOUR / 2);
    await until(() => host.lobby.problems.length > 0);
    if (world.escrow.version === 2) await world.passTime(HOUR);
    const isSaved = async (session) => (await world.onChain(session)).revealed[5] !== undefined;
    await expect.poll(() => Promise.all(sessions.map(isSaved))).toEqual([true, true]);
  });
});
