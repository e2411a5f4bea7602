import { join } from 'node:path';
import { id, toQuantity } from 'ethers';
import { describe } from 'vitest';
import { Guard } from '#electron/game/guard/guard';
import { GuardKeys } from '#electron/game/guard/guard-keys';
import { GuardPost } from '#electron/game/guard/guard-post';
import { likelyFee } from '#electron/sending/pricing';
import { commitmentTo } from '#shared/game/settlement';
import { connectNode } from '#test/support/connect';
import { test } from '#test/support/world/fixture';
import { startRogueHost } from '#test/support/world/rogue-host';

const GWEI = 10n ** 9n;

async function guardOn(world) {
  const chain = await connectNode(world.node.url);
  world.defer(() => chain.close());
  const games = [];
  const keys = new GuardKeys(join(world.folder, 'user'));
  const scope = { games: () => games, isUsersAccount: () => false };
  const guard = new Guard({ keys, outbox: world.outbox('user'), scope });
  const address = await keys.address();
  const give = (amount) => world.node.rpc('anvil_setBalance', address, toQuantity(amount));
  const watch = (session) => games.push({ ...world.domain, session, isExposed: true });
  return { chain, guard, games, address, give, watch };
}

/** A started game in which any secret can be recorded. */
async function running(world, seed) {
  const rogue = await startRogueHost(world, { seed });
  const { sit, player } = await world.player(seed, rogue.url);
  await sit();
  await rogue.receives('Stake');
  await player.stop();
  await rogue.start();
  return rogue.session;
}

async function spike(world, baseFee) {
  await world.node.rpc('anvil_setNextBlockBaseFeePerGas', toQuantity(baseFee));
  await world.node.rpc('evm_mine');
  await world.node.rpc('anvil_setNextBlockBaseFeePerGas', toQuantity(baseFee));
}

describe.concurrent('the guard’s gas', () => {
  test('is counted for all of its games, and not spent on ending one of them', async ({
    world,
    expect,
  }) => {
    const { chain, guard, address, give, watch } = await guardOn(world);
    const { deployment } = world;
    const price = await Guard.recordingPrice(chain, deployment, address);
    await give((3n * likelyFee(price)) / 2n);
    const post = new GuardPost(guard, chain, { session: id('one'), deployment, player: address });
    watch(id('one'));
    await post.look();
    expect(post.isReliable).toBe(true);
    await post.assertCanSpare(price);

    watch(id('two'));
    expect([post.isReliable, post.payer?.account]).toEqual([false, { address }]);
    await expect(post.assertCanSpare(price)).rejects.toThrow(
      'keeping its gas for your other games',
    );
  });

  test('gets a recording past a finished game’s call, in a spike that it can only just afford', async ({
    world,
    expect,
  }) => {
    const { chain, guard, games, address, give, watch } = await guardOn(world);
    const sessions = [await running(world, 'ended'), await running(world, 'live')];
    sessions.forEach((session) => watch(session));
    await give(10n ** 18n);
    const { sender, account } = await guard.payerOn(chain);
    const request = { account, game: { deployment: world.deployment }, clearsTheWay: true };
    const record = (session) =>
      sender.send(
        chain,
        world.escrow.recording({ session }, [{ secret: id('secret') }])[0],
        request,
      );
    await world.node.rpc('evm_setAutomine', false);
    await record(sessions[0]);
    await record(sessions[1]);

    games.shift();
    await spike(world, 500n * GWEI);
    const { gasLimit } = await Guard.recordingPrice(chain, world.deployment, address);
    // Enough to cancel at the usual cap, and to record at a little over the base fee.
    await give((30_000n * 1000n + gasLimit * 600n) * GWEI);
    await record(sessions[1]);
    await world.node.rpc('evm_mine');

    const isRecorded = async (session) =>
      (await world.escrow.status(session, [commitmentTo(id('secret'))])).recorded[0] !== undefined;
    expect(await Promise.all(sessions.map(isRecorded))).toEqual([false, true]);
  });
});
