import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { rejection, withDialogue } from '#electron/signing/approver';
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
    expect(queue.show()).toMatchObject({ ticket, preview: undefined });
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

  it('cannot be answered in a step that has not been drawn', () => {
    const queue = new PromptQueue();
    const prompt = queue.open(about('first'));
    prompt.instruct('Wait.');
    const { ticket } = queue.show();
    void prompt.decide();
    vi.advanceTimersByTime(ARMING_MS);
    for (const guess of [ticket, ticket + 1])
      expect(() => queue.answer(guess, approve)).toThrow('no longer waiting');
  });

  it('is armed afresh when it comes back on screen', () => {
    const queue = new PromptQueue();
    queue.open(about('device')).instruct('Plug in your Ledger.');
    const { ticket } = queue.show();
    const other = queue.open(about('other'));
    other.decide().catch(() => {});
    queue.show();
    vi.advanceTimersByTime(ARMING_MS);
    other.close();
    expect([queue.show().ticket, queue.show().othersWaiting]).toEqual([ticket, 0]);
    expect(() => queue.answer(ticket, approve)).toThrow('in the moment that it appears');
  });

  it('is not shown if it was withdrawn before it opened, or has nothing to say yet', async () => {
    const queue = new PromptQueue();
    queue.open(about('silent'));
    const withdrawn = queue.open({ ...about('withdrawn'), signal: AbortSignal.abort() });
    await expect(withdrawn.decide()).rejects.toThrow();
    expect([queue.show(), queue.isEmpty]).toEqual([null, true]);
  });

  const password = { kind: 'password', password: 'p', keepUnlocked: false };
  const passphrase = { kind: 'passphrase', passphrase: 'p', onDevice: false };
  const pin = { kind: 'pin', positions: '12' };
  it.each([
    ['decide', password, approve, true],
    ['askPassword', pin, password, password],
    ['askPin', password, pin, '12'],
    ['askPassphrase', pin, passphrase, passphrase],
  ])('takes for %s only its own kind of answer', async (question, wrong, right, given) => {
    const queue = new PromptQueue();
    const answered = queue.open(about('first'))[question]();
    const { ticket } = queue.show();
    expect(() => queue.answer(ticket, wrong)).toThrow('does not answer the question');
    vi.advanceTimersByTime(ARMING_MS);
    queue.answer(ticket, right);
    expect(await answered).toEqual(given);
  });

  it('can be rejected at once, which only cancels a dialogue that signs nothing', async () => {
    const queue = new PromptQueue();
    const reject = () => queue.answer(queue.show().ticket, { kind: 'reject' });
    const decision = queue.open(about('first')).decide();
    reject();
    await expect(decision).rejects.toMatchObject({ code: 'rejected' });

    const unlock = (task) => withDialogue(queue, { title: 'Unlock', summary: '' }, task);
    const unlocking = unlock((dialogue) => dialogue.askPassword());
    reject();
    await expect(unlocking).rejects.toMatchObject({ code: 'cancelled' });

    const refusedOnDevice = unlock(async (dialogue) => {
      dialogue.instruct('Look at your Ledger.');
      throw rejection();
    });
    await expect(refusedOnDevice).rejects.toMatchObject({ code: 'rejected' });
    expect(queue.isEmpty).toBe(true);
  });

  it('is not hidden behind one that waits for a device', () => {
    const queue = new PromptQueue();
    queue.open(about('device')).instruct('Plug in your Ledger.');
    expect(queue.show().subject.title).toBe('device');
    void queue.open(about('reveal')).decide();
    expect(queue.show().subject.title).toBe('reveal');
  });
});
