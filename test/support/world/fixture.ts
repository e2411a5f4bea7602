import { test as base } from 'vitest';
import { World } from './world';

/** Gives each test a world of its own, so that they can run side by side. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
  world: async ({}, use) => {
    const world = await World.create();
    await use(world);
    await world.stop();
  },
});
