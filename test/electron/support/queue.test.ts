import { describe, expect, it } from 'vitest';
import { Lanes, Queue } from '#electron/support/queue';

describe('a queue', () => {
  it('is held until its holder lets go, and passes over one who gave up waiting', async () => {
    const queue = new Queue();
    const [first, second] = [new AbortController(), new AbortController()];
    const events = [];
    await queue.hold(first.signal);
    const impatient = queue.hold(second.signal).then(() => events.push('second'));
    const last = queue.run(() => events.push('last'));
    second.abort(new Error('gave up'));
    await expect(impatient).rejects.toThrow('gave up');
    events.push('first');
    first.abort();
    await last;
    expect(events).toEqual(['first', 'last']);
  });
});

describe('lanes', () => {
  it('keep a withdrawn task’s place until it ends, and hold up no other lane', async () => {
    const lanes = new Lanes();
    const withdrawn = new AbortController();
    const events = [];
    let finish;
    const slow = lanes.run('a', () => new Promise((done) => (finish = done)), withdrawn.signal);
    await lanes.run('b', () => events.push('other lane'));
    withdrawn.abort(new Error('withdrawn'));
    await expect(slow).rejects.toThrow('withdrawn');
    const next = lanes.run('a', () => events.push('next'));
    await lanes.run('b', () => events.push('still waiting'));
    finish();
    await next;
    expect(events).toEqual(['other lane', 'still waiting', 'next']);
  });
});
