import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { ActionQueue } from '#electron/game/player/action-queue';
import { HongbaoError } from '#shared/errors';

/** The actions that get put to the user in a stalled game, when signing the Reveal ends in `code`. */
async function askedAfter(code) {
  const asked = [];
  const prompts = new ActionQueue(
    async (action) => {
      asked.push(action);
      if (action === 'reveal') throw new HongbaoError(code, 'No.');
    },
    { delayMs: () => 0, takeEffectMs: 60_000 },
  );
  for (let second = 0; second < 10; second++) {
    prompts.update(['reveal', 'reveal-on-chain']);
    await vi.advanceTimersByTimeAsync(1000);
  }
  return asked;
}

describe('a stalled game', () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  it('offers the on-chain reveal when the Reveal cannot be signed', async () => {
    expect(await askedAfter('device-failed')).toEqual(['reveal', 'reveal-on-chain']);
  });

  it('asks nothing more of a user who rejected the Reveal', async () => {
    expect(await askedAfter('rejected')).toEqual(['reveal']);
  });
});
