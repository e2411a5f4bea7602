import { vi } from 'vitest';
import { test } from '#test/support/world/fixture';
import { startRogueHost } from '#test/support/world/rogue-host';

test('warns of a node that has shown no new block for minutes, until it shows one', async ({
  world,
  expect,
}) => {
  // The time of anvil's pending block runs on while nothing is mined, as a cut-off node's may.
  const rogue = await startRogueHost(world);
  const game = await (await world.player('user', rogue.url)).sit();
  await rogue.receives('Stake');
  expect(game.view().problem).toBeUndefined();

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 181_000 });
  world.defer(() => vi.useRealTimers());
  await expect.poll(() => game.view().problem).toMatch(/no new block for minutes/);
  await world.passTime(10);
  await expect.poll(() => game.view().problem).toBeUndefined();
});
