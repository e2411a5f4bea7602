import { EventEmitter } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { AutoLock } from '#electron/accounts/auto-lock';
import { saveFile, startKeys } from '#test/support/keys';

const MINUTE = 60_000;

/** An unlocked key on a computer whose last input was at `computer.usedAt`. */
async function unlocked(prepare = async () => {}) {
  const { keystore, dataFolder } = await startKeys();
  await prepare(keystore, dataFolder);
  const autoLock = new AutoLock(keystore, dataFolder);
  await autoLock.idleMinutes();
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const computer = Object.assign(new EventEmitter(), {
    usedAt: Date.now(),
    isLocked: false,
    getSystemIdleState(seconds) {
      if (computer.isLocked) return 'locked';
      return Date.now() - computer.usedAt >= seconds * 1000 ? 'idle' : 'active';
    },
  });
  autoLock.start(computer);
  const wallet = keystore.find(await keystore.create('pw', { unlocked: true }));
  const stateAfter = (minutes) => {
    vi.advanceTimersByTime(minutes * MINUTE);
    return wallet.status().state;
  };
  return { keystore, computer, wallet, stateAfter };
}

it('locks after 15 idle minutes, counted from the last input or unlock', async () => {
  const { computer, wallet, stateAfter } = await unlocked();
  expect(stateAfter(14)).toBe('ready');
  computer.usedAt = Date.now();
  expect([stateAfter(14), stateAfter(1)]).toEqual(['ready', 'locked']);
  await wallet.unlock('pw');
  expect([stateAfter(14), stateAfter(1)]).toEqual(['ready', 'locked']);
});

it('remembers "never", and still locks with the screen', async () => {
  const { computer, stateAfter } = await unlocked((keystore, dataFolder) =>
    new AutoLock(keystore, dataFolder).setIdleMinutes(0),
  );
  expect(stateAfter(120)).toBe('ready');
  computer.isLocked = true;
  expect(stateAfter(0.1)).toBe('locked');
});

it('keeps locking when its setting is damaged', async () => {
  const { stateAfter } = await unlocked((_keystore, folder) =>
    saveFile('{', 'locking.json', folder),
  );
  expect([stateAfter(14), stateAfter(2)]).toEqual(['ready', 'locked']);
});

it('leaves a key locked that was being made when the computer went to sleep', async () => {
  const { keystore, computer } = await unlocked();
  const making = keystore.create('pw', { unlocked: true });
  computer.emit('suspend');
  expect(keystore.find(await making).status().state).toBe('locked');
});
