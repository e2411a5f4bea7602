import { test as base } from 'vitest';
import { World } from './world';

/** Gives each test a world of its own, so that they can run side by side. */
const withWorld = (plan) =>
  base.extend({
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
    world: async ({}, use) => {
      const world = await World.create(plan);
      await use(world);
      await world.stop();
    },
  });

export const test = withWorld({ kind: 'new' });
export const onFirstEscrow = withWorld({ kind: 'first-escrow' });

/** For `describe.each`. */
export const BOTH_ESCROWS = [
  ['second', test],
  ['first', onFirstEscrow],
];
