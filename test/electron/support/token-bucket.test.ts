import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { TokenBucket } from '#electron/support/token-bucket';

describe('a token bucket', () => {
  it('allows its burst, then its rate, and saves up no more than a burst', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const bucket = new TokenBucket(5, 2);
    const allowed = () => Array.from({ length: 20 }, () => bucket.take()).filter(Boolean).length;
    expect(allowed()).toBe(5);
    vi.advanceTimersByTime(1000);
    expect(allowed()).toBe(2);
    vi.advanceTimersByTime(60_000);
    expect(allowed()).toBe(5);
  });
});
