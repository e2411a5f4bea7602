import { Transaction } from 'ethers';
import { expect, onTestFinished, vi } from 'vitest';
import { AccountManager } from '#electron/accounts/manager';
import { createDeviceServices } from '#electron/services/devices';
import { Signer } from '#electron/signing/signer';
import { DEFAULT_PATH } from '#shared/derivation-path';
import { toTypedData } from '#shared/game/message';
import { keyAt } from '#test/devices/device-model';
import { temporaryFolder } from './folders';

export const FIRST = keyAt(DEFAULT_PATH).address;

export const STAKE = toTypedData(
  { chainId: 31337n, escrow: '0x5FbDB2315678afecb367f032d93F642f64180aa3' },
  {
    type: 'Stake',
    fields: {
      session: `0x${'7a'.repeat(32)}`,
      provider: '0x70997970C51812dc3A010C7d01b50e0d17dc79C8',
      amount: 25n * 10n ** 18n,
      commitment: `0x${'b5'.repeat(32)}`,
    },
  },
);

export const typedData = (data = STAKE) => ({ kind: 'typed-data', data });
export const message = (text = 'hello') => ({ kind: 'message', message: Buffer.from(text) });

export function transaction({ type = 2, ...fields } = {}) {
  const fees =
    type === 2 ? { maxFeePerGas: 30n ** 7n, maxPriorityFeePerGas: 1n } : { gasPrice: 9n };
  const usual = { to: FIRST, value: 1000n, nonce: 0, gasLimit: 90_000n, chainId: 31337n };
  return {
    kind: 'transaction',
    transaction: Transaction.from({ type, ...fees, ...usual, ...fields }),
  };
}

/** Someone who approves every prompt, notes what they are told, and answers as `answers` do. */
export function person(answers = {}) {
  const cancel = new AbortController();
  const told = [];
  return {
    told,
    signal: cancel.signal,
    cancel: () => cancel.abort(),
    instruct: (instruction) => told.push(instruction),
    isTold: (pattern) => expect.poll(() => told.at(-1) ?? '').toMatch(pattern),
    decide: async () => true,
    close() {},
    ...answers,
  };
}

/** Device services under a manager and a signer, as the app has them, until the test ends. */
export async function openDevices({ dataFolder = temporaryFolder(), ...options } = {}) {
  const devices = createDeviceServices({ dataFolder, ...options });
  const manager = new AccountManager(devices.backends);
  const events = [];
  manager.events.subscribe(({ kind, wallet }) => events.push(`${kind} ${wallet.url}`));
  onTestFinished(() => manager.stop());
  await manager.start();
  const statuses = () => devices.overview().devices.map(({ status }) => status);
  return {
    devices,
    manager,
    events,
    dataFolder,
    /** The signer recovers each signature, and refuses one that is not the account's. */
    sign: (payload, user = person(), address = FIRST) =>
      new Signer(manager, { open: () => user }).sign({ account: { address }, payload }),
    shows: (...expected) => expect.poll(statuses).toMatchObject(expected),
  };
}

/**
 * Runs timeouts up to ten times as fast until the test ends. They advance by turns of the event
 * loop, so a busy machine cannot make a model on simulated USB look silent.
 */
export function hurryTimers() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const ticker = setInterval(() => vi.advanceTimersByTime(20), 2);
  onTestFinished(() => {
    clearInterval(ticker);
    vi.useRealTimers();
  });
}

/** Serves a model as an emulator until the test ends. */
export function serve(model) {
  onTestFinished(() => model.unplug());
  return model.serve();
}
