import { party } from '../games';
import { startRogueHost } from './rogue-host';
import { until } from './world';

/** A real `game play`, staked at a host whose every move is the test's. */
export async function staked(world, { user = undefined, ...options } = {}) {
  const rogue = await startRogueHost(world);
  user ??= world.desk(await world.fund(party('user')));
  const wallet = user.play(rogue.url, options);
  await rogue.receives('Stake');
  return { rogue, user, wallet };
}

/** The stored game, once it holds its signed Reveal. */
export const heldReveal = (user) =>
  until(() => user.liveGames().find(({ play }) => play.reveal)?.play);

/** The table has started, and the host has the wallet's Reveal but has yet to acknowledge it. */
export async function revealed(world, options = {}) {
  const scene = await staked(world, options);
  // Quick blocks, or the test's leaps in time would pass for the chain's pace.
  await world.node.rpc('anvil_mine', 40, 0);
  await scene.rogue.start();
  scene.rogue.say(scene.rogue.ready(), ...scene.rogue.puppetReveals);
  await scene.rogue.receives('Reveal');
  return scene;
}
