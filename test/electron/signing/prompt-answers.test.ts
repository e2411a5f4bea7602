import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { PromptQueue } from '#electron/signing/prompt-queue';
import { ARMING_MS } from '#shared/ipc/approval';

const about = (title) => ({
  subject: { title, summary: '', facts: [], warnings: [], signedFields: [], approveLabel: 'Yes' },
});
const approve = { kind: 'approve' };

describe('a waiting request', () => {
  beforeEach(() => vi.useFakeTimers({ toFake: ['performance'] }));
  afterEach(() => vi.useRealTimers());

  it('can be approved only after it has been on screen for a moment', async () => {
    const queue = new PromptQueue();
    const decision = queue.open(about('first')).decide();
    vi.advanceTimersByTime(60_000);
    const { ticket } = queue.show();
    expect(() => queue.answer(ticket, approve)).toThrow('in the moment that it appears');
    vi.advanceTimersByTime(ARMING_MS);
    queue.answer(ticket, approve);
    expect(await decision).toBeTruthy();
  });

  it('does not inherit an answer meant for one that was withdrawn', async () => {
    const queue = new PromptQueue();
    const withdraw = new AbortController();
    const first = queue.open({ ...about('first'), signal: withdraw.signal }).decide();
    void queue.open(about('second')).decide();
    const { ticket, othersWaiting } = queue.show();
    vi.advanceTimersByTime(ARMING_MS);
    withdraw.abort();
    await expect(first).rejects.toThrow();

    expect(othersWaiting).toBe(1);
    expect(() => queue.answer(ticket, approve)).toThrow('no longer waiting');
    expect(queue.show().subject.title).toBe('second');
    expect(() => queue.answer(ticket, approve)).toThrow('no longer waiting');
  });

  it('is not hidden behind one that waits for a device', () => {
    const queue = new PromptQueue();
    queue.open(about('device')).instruct('Plug in your Ledger.');
    expect(queue.show().subject.title).toBe('device');
    void queue.open(about('reveal')).decide();
    expect(queue.show().subject.title).toBe('reveal');
  });
});
