import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { briefly } from '#electron/support/briefly';

describe('a brief answer', () => {
  beforeEach(() => vi.useFakeTimers());
  afterEach(() => vi.useRealTimers());

  it('is shared while it is on its way, and for its time from when it came', async () => {
    let asked = 0;
    const read = briefly(1000, async () => ++asked);
    const slow = read();
    vi.advanceTimersByTime(5000);
    expect(await Promise.all([slow, read()])).toEqual([1, 1]);
    vi.advanceTimersByTime(999);
    expect(await read()).toBe(1);
    vi.advanceTimersByTime(1);
    expect(await read()).toBe(2);
  });

  it('can be a failure, which lasts no longer', async () => {
    const read = briefly(
      1000,
      vi.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue('up'),
    );
    await expect(read()).rejects.toThrow('down');
    await expect(read()).rejects.toThrow('down');
    vi.advanceTimersByTime(1001);
    expect(await read()).toBe('up');
  });
});
