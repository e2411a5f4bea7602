import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { HeadTracker } from '#electron/chain/head-tracker';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const REMOTE = { isLocal: false, minesOnDemand: false };

/** How many looks a watcher takes in a stretch of time, if its last news came at the start. */
function looksIn(seconds, blockSeconds) {
  const tracker = new HeadTracker();
  const began = performance.now();
  let looks = 0;
  for (let quiet = 0; quiet < seconds * 1000; quiet = performance.now() - began, looks++) {
    const number = Math.floor(performance.now() / 1000 / blockSeconds);
    tracker.saw({
      number,
      hash: `0x${number}`,
      timestamp: BigInt(Math.floor(number * blockSeconds)),
    });
    vi.advanceTimersByTime(Math.ceil(tracker.pauseAfter(quiet, REMOTE)));
  }
  return looks;
}

it.each([
  [12, 300, 320],
  [2, 360, 470],
  [0.25, 360, 470],
])(
  'on a chain with %d-second blocks, looks %i to %i times in a quiet hour',
  (block, least, most) => {
    const looks = looksIn(3600, block);
    expect(looks).toBeGreaterThanOrEqual(least);
    expect(looks).toBeLessThanOrEqual(most);
  },
);

it('wakes watchers that began at different times in the same instant', () => {
  const tracker = new HeadTracker();
  const wakesAt = () => performance.now() + tracker.pauseAfter(60_000, REMOTE);
  const first = wakesAt();
  vi.advanceTimersByTime(1234);
  expect(wakesAt()).toBe(first);
});

it('tells the time from a block only if it was seen to arrive', () => {
  const tracker = new HeadTracker();
  tracker.saw({ number: 1, hash: '0x1', timestamp: 1000n });
  expect(tracker.now).toBeUndefined();
  tracker.saw({ number: 2, hash: '0x2', timestamp: 1012n });
  vi.advanceTimersByTime(40_000);
  expect(tracker.now).toBe(1052n);
  tracker.saw({ number: 3, hash: '0x3', timestamp: 1024n });
  expect(tracker.now).toBeUndefined();
});
