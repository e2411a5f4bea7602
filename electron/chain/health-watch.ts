import { Loop } from '../support/loop';
import type { Networks } from './networks';

const RESTING_MS = 3_600_000;
const WHILE_SLOW_MS = 15_000;

/**
 * Keeps trying the selected network's node while it is in trouble, with back-off, so that its
 * recovery shows without the user asking. A healthy node is left alone. Gives its own undoing.
 */
export function watchHealth(networks: Networks, onRecovery: () => void): () => void {
  let isResting = false;
  let wasFailing = false;
  const step = async () => {
    isResting = true;
    const chain = await networks.current();
    const { state } = chain.node.health;
    if (state !== 'ok' && state !== 'connecting') {
      isResting = false;
      wasFailing ||= state !== 'slow';
      await chain.head();
    }
    if (wasFailing) onRecovery();
    wasFailing = false;
    isResting = true;
    return chain.node.health.state === 'slow' ? WHILE_SLOW_MS : RESTING_MS;
  };
  // The failure is the node's health, which is already on show.
  const loop = new Loop(step, () => undefined);
  const unsubscribe = networks.changed.subscribe(() => isResting && loop.wake());
  return () => {
    unsubscribe();
    void loop.stop();
  };
}
