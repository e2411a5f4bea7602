import { join } from 'node:path';
import { id, toQuantity } from 'ethers';
import { describe, expect, it } from 'vitest';
import { Costs } from '#electron/party/host/costs';
import { Houses } from '#electron/party/host/houses';
import { EMPTY_ROOM } from '#electron/party/host/record';
import { Room } from '#electron/party/host/room';
import { setUpOnNetwork } from '#electron/party/host/set-up';
import { Welcomes } from '#electron/party/host/welcomes';
import { gameAt } from '#electron/party/venue';
import { Sender } from '#electron/sending/sender';
import { Signer } from '#electron/signing/signer';
import { standingRule } from '#electron/signing/standing-rule';
import { encodeTranscript } from '#shared/game/transcript';
import { connectNode } from '#test/support/connect';
import { honestGame, party } from '#test/support/games';
import { managerOf } from '#test/support/memory-keys';
import { test } from '#test/support/world/fixture';
import { STAKE } from '#test/support/world/world';

async function setUp(world) {
  const user = await world.fund(party('user'));
  const chain = await connectNode(world.node.url);
  world.defer(() => chain.close());
  const outbox = world.outbox('user');
  const asked = [];
  const approver = {
    open: ({ subject }) => ({ decide: async () => asked.push(subject) > 0, close() {} }),
  };
  const sender = new Sender(
    outbox,
    new Signer(
      managerOf(user.key),
      standingRule(() => true),
    ),
  );
  const patron = { sender, approver, account: { address: user.address } };
  const houses = new Houses(join(world.folder, 'user'));
  const again = () => setUpOnNetwork({ chain, outbox }, houses, patron, { stake: STAKE, games: 1 });
  const { gifts, ...premises } = await again();

  const room = new Room({ about: { stake: STAKE }, bots: [] }, EMPTY_ROOM);
  const kept = { gifts };
  const welcomes = new Welcomes(room, {
    ...premises,
    patron,
    contacts: async () => ({ [party('Mei').address]: 'My sister' }),
    gifts: () => kept.gifts,
    noteGifts: async (changed) => void (kept.gifts = changed),
  });
  const knock = (name) => {
    const [address, guard] = [party(name).address, party(`${name}’s guard`).address];
    room.attend({ address, guard, name, pass: id(name) });
    room.connect(address);
    return { address, gas: () => chain.balance(guard) };
  };
  return { ...premises, chain, gifts, houses, again, asked, welcomes, knock, kept };
}

describe.concurrent('on a real network', () => {
  test('gifts that nobody is asked about stay within what was approved', async ({
    world,
    expect,
  }) => {
    const { house, deployment, chain, gifts, welcomes, knock, kept } = await setUp(world);
    const give = (amount) => world.node.rpc('anvil_setBalance', house.address, toQuantity(amount));
    const costs = () => Costs.on(chain, house.address, deployment);
    // The summary was made with no escrow to ask.
    expect(gifts.gasEach).toBeGreaterThanOrEqual((await costs()).guardGas);

    await give((await costs()).playing(1));
    const early = knock('Early');
    await welcomes.admitUnasked(early.address);
    expect(await early.gas()).toBe(0n);

    await give(10n ** 20n);
    await world.node.rpc('anvil_setNextBlockBaseFeePerGas', toQuantity(10n ** 11n));
    await world.node.rpc('evm_mine');
    kept.gifts = { ...gifts, left: 1 };
    const [last, extra] = [knock('Last'), knock('Extra')];
    expect([
      await welcomes.admitUnasked(last.address),
      await welcomes.admitUnasked(extra.address),
    ]).toEqual([true, false]);
    expect([await last.gas(), await extra.gas()]).toEqual([gifts.gasEach, 0n]);
  });

  test('several guests are let in with one approval, under the host’s own names for them', async ({
    world,
    expect,
  }) => {
    const { asked, welcomes, knock } = await setUp(world);
    const guests = [knock('Mei'), knock('Lin')];
    await welcomes.admit(guests.map(({ address }) => address));
    expect(asked.map(({ title }) => title)).toEqual([
      'Host a party on Chain 31337',
      'Let in 2 guests',
    ]);
    expect(asked[1].facts.slice(0, 2).map(({ value }) => value.name)).toEqual([
      'My sister',
      '“Lin”',
    ]);
    for (const { gas } of guests) expect(await gas()).toBeGreaterThan(0n);
  });

  test('contracts are not forgotten because a node does not show them', async ({
    world,
    expect,
  }) => {
    const { deployment, houses, again } = await setUp(world);
    await world.node.rpc('anvil_setCode', deployment.escrow, '0x');
    const second = await again();
    expect((await houses.all()).map(({ escrow }) => escrow)).toEqual([
      deployment.escrow,
      second.deployment.escrow,
    ]);
  });

  test('a hosting account is backed up only encrypted, and gets no new money once restored', async ({
    world,
    expect,
  }) => {
    const { house, houses, chain } = await setUp(world);
    const [item] = await houses.backupSection().collect();
    expect([item.secret, item.id.includes(house.seed.slice(2, 12))]).toEqual([true, false]);
    const elsewhere = new Houses(join(world.folder, 'elsewhere'));
    expect(await elsewhere.backupSection().restore(item)).toBe('added');
    expect(await elsewhere.all()).toMatchObject([{ seed: house.seed }]);
    expect(await elsewhere.latestOn(chain.network.chainId)).toBeUndefined();
  });
});

it('shows a draw only if it was this party’s', () => {
  const { domain, messages, provider, terms } = honestGame();
  const about = { ...domain, provider: provider.address, stake: terms.amount };
  const shown = (change) =>
    gameAt({ ...about, ...change }, encodeTranscript(domain, messages)) !== undefined;
  const { address } = party('other');
  expect(
    [{}, { chainId: 1n }, { escrow: address }, { provider: address }, { stake: 1n }].map(shown),
  ).toEqual([true, false, false, false, false]);
});
