import { toQuantity } from 'ethers';
import { expect } from 'vitest';
import { Token } from '#electron/chain/contracts/token';
import { GuardKeys } from '#electron/game/guard/guard-keys';
import { Sender } from '#electron/sending/sender';
import { createSigningServices } from '#electron/services/signing';
import { connectNode } from '#test/support/connect';
import { party } from '#test/support/games';
import { managerOf } from '#test/support/memory-keys';
import { test } from '#test/support/world/fixture';
import { until } from '#test/support/world/world';

const ETHER = 10n ** 18n;

/** Sends from a desk's folder, in another process than its game's. Gives each prompt's warnings. */
function senderAt(world, { key, address, dataFolder }, chain, hasNode = true) {
  const shown = [];
  const open = ({ subject }) => {
    shown.push(subject.warnings.filter((warning) => warning.includes('gas')));
    return { signal: new AbortController().signal, decide: async () => true, close() {} };
  };
  const outbox = world.outbox(address);
  const { signer } = createSigningServices({
    dataFolder,
    manager: managerOf(key),
    approver: { open },
    fundsOn: () => (hasNode ? { chain, outbox } : undefined),
  });
  const sender = new Sender(outbox, signer);
  return async (call, request = {}) => {
    await sender.send(chain, call, { account: { address }, ...request });
    return shown.at(-1);
  };
}

test('whoever would take away the key or the gas of a live stake or bond is warned', async ({
  world,
}) => {
  const { url } = await world.serve();
  const host = world.desk(world.host);
  const user = world.desk(await world.fund(party('user')));
  const approves = ({ data }) => ['Permit', 'Stake'].includes(data?.primaryType);
  const [{ game }] = await world.company(4, url, { approves });
  const playing = user.play(url);
  await until(() => world.onChain(game.record.session));
  await playing.kill();

  const chain = await connectNode(world.node.url, 1);
  world.defer(() => chain.close());
  const pay = (value) => ({ to: world.bank, value });
  const [byUser, byHost] = [user, host].map((desk) => senderAt(world, desk, chain));
  const leave = async ({ address }, fees) => {
    const { maxFeePerGas } = await chain.fees();
    await world.node.rpc('anvil_setBalance', address, toQuantity(2n * ETHER + fees * maxFeePerGas));
  };

  await world.node.rpc('evm_setAutomine', false);
  await leave(user, 60_000n);
  expect(await byUser(pay(ETHER))).toEqual([]);
  // The first is still waiting, and counts.
  expect(await byUser(pay(ETHER))).toEqual([
    expect.stringMatching(/too little for gas.*10 PKT staked in 1 game.*keeps [\d.]+ ETH/),
  ]);
  await world.node.rpc('evm_mine');
  await world.node.rpc('evm_setAutomine', true);

  // What keeps a stake does not keep a bond.
  await leave(user, 250_000n);
  expect(await byUser(pay(2n * ETHER))).toEqual([]);
  await leave(host, 250_000n);
  expect(await byHost(pay(2n * ETHER))).toEqual([
    expect.stringContaining('50 PKT in bond for 1 game'),
  ]);
  expect(await senderAt(world, host, chain, false)(pay(1n))).toEqual([
    expect.stringContaining('could not check'),
  ]);
  const revoke = new Token(chain, world.deployment.token).approve(world.deployment.escrow, 0n);
  expect(await byHost(revoke, { game: { deployment: world.deployment } })).toEqual([]);

  // The guard's gas will do for a stake, from the payment that gives it.
  const guard = await new GuardKeys(user.dataFolder).address();
  await leave(user, 40_000n);
  expect(await byUser({ to: guard, value: 2n * ETHER })).toEqual([]);
  await leave(user, 40_000n);
  expect(await byUser(pay(2n * ETHER))).toEqual([]);

  const said = async (desk, ...args) => (await desk.start(['account', ...args]).done).stderr;
  expect(await said(host, 'folder', '--standard')).toContain('has 50 PKT in bond for 1 game');
  expect(await said(user, 'delete', user.address)).toContain(
    `${user.address} has 10 PKT staked in 1 game. Without its key, you could lose that.`,
  );
});
