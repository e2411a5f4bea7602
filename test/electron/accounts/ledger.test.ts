import { hexlify } from 'ethers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { DEFAULT_PATH } from '#shared/derivation-path';
import { hashTypedData } from '#shared/typed-data';
import { parseTypedData } from '#shared/typed-data-json';
import { LedgerModel } from '#test/devices/ledger-model';
import { SimulatedUsb } from '#test/devices/simulated-usb';
import {
  FIRST,
  STAKE,
  hurryTimers,
  message,
  openDevices,
  person,
  transaction,
  typedData,
} from '#test/support/devices';
import { recoverSigner } from '#electron/support/secp256k1';
import { noVectors, vectorCases } from '#test/support/vectors';

async function pinned(options) {
  const model = new LedgerModel(options);
  const socket = new SimulatedUsb().socket(model);
  await model.attach(socket);
  const app = await openDevices();
  const account = await app.devices.pin({ vendor: 'ledger' }, DEFAULT_PATH, person());
  return { ...app, model, socket, wallet: () => app.manager.find(account).wallet };
}

const note = (type, value, primaryType = 'Note') =>
  typedData({
    ...STAKE,
    types: { ...STAKE.types, [primaryType]: [{ name: 'body', type }] },
    primaryType,
    message: { body: value },
  });

describe('a Ledger, through its HID transport', () => {
  it.each([1n, 31337n, 11155111n])(
    'signs both kinds of transaction with 0 to 600 bytes of data on chain %s',
    async (chainId) => {
      const { sign } = await pinned({ blindSigning: true });
      for (let length = 0; length <= 600; length++) {
        for (const type of [0, 2]) {
          const data = hexlify(Uint8Array.from({ length }, (_, index) => index + 1));
          const payload = transaction({ type, chainId, data });
          const { serialized } = await sign(payload);
          expect(recoverSigner(payload.transaction.unsignedHash, serialized)).toBe(FIRST);
        }
      }
    },
  );

  it('is named by its product, and is left closed between requests', async () => {
    const { wallet, socket } = await pinned({ model: 'Flex' });
    expect(wallet().name).toBe('Ledger Flex');
    expect(socket.inboxes.size).toBe(0);
  });

  it('leads the user from locked, through other apps and an update, to a signature', async () => {
    hurryTimers();
    const { model, sign, shows, events } = await pinned();
    Object.assign(model, { locked: true, app: 'BOLOS', version: '1.9.0' });
    const user = person();
    const signature = sign(message(), user);
    await user.isTold(/^Unlock your Ledger/);
    await shows({ state: 'locked' });
    model.unlock();
    await user.isTold(/^Open the Ethereum app/);
    model.app = 'Bitcoin';
    await user.isTold(/^Quit the Bitcoin app/);
    model.app = 'Ethereum';
    await user.isTold(/has 1\.9\.0, and Hongbao needs 1\.9\.19/);
    events.length = 0;
    model.version = '1.22.0';
    await signature;
    expect(events).toEqual(['opened ledger://usb-1']);
  });

  it('says that it is busy when it does not answer, and carries on when it does', async () => {
    hurryTimers();
    const { model, sign } = await pinned();
    model.silent = true;
    const user = person();
    const signature = sign(message(), user);
    await user.isTold(/Close any other program/);
    model.silent = false;
    await signature;
  });

  it('advises Blind signing before a game, and asks for it without pestering', async () => {
    hurryTimers();
    const { model, sign, wallet } = await pinned();
    expect(wallet().adviceBeforePlaying().join()).toMatch(/Raw messages.*Blind signing/);
    const user = person();
    const signature = sign(transaction({ data: '0x12345678' }), user);
    await user.isTold(/Settings and switch on “Blind signing”/);
    const looks = () => model.commands.filter((command) => command.startsWith('e006')).length;
    await expect.poll(looks).toBeGreaterThan(looks());
    model.settings.blindSigning = true;
    await signature;
    expect(model.commands.filter((command) => command.startsWith('e004'))).toHaveLength(2);
    expect(wallet().adviceBeforePlaying().join()).not.toMatch(/Blind signing/);
  });

  it('tries typed data again in time, to find that Raw messages was switched on', async () => {
    const { model, sign } = await pinned();
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => vi.useRealTimers());
    const user = person();
    const signature = sign(typedData(), user);
    await user.isTold(/switch on “Raw messages”/);
    model.settings.rawMessages = true;
    vi.advanceTimersByTime(15_000);
    await signature;
    expect(model.screens[0].fields.provider).toBe(STAKE.message.provider);
  });

  it('gets past typed data that another program abandoned midway', async () => {
    const { model, sign } = await pinned({ rawMessages: true });
    await model.exchange(Buffer.from('e01a00000141', 'hex'));
    await model.exchange(Buffer.from('e01c00000141', 'hex'));
    await sign(typedData());
    expect(model.screens).toHaveLength(1);
  });

  it('shows the two hashes on a Nano S, and says to compare them', async () => {
    const { model, sign } = await pinned({ model: 'Nano S', blindSigning: true });
    const user = person();
    await sign(typedData(), user);
    const { domainHash, messageHash } = hashTypedData(STAKE);
    expect(model.screens[0].fields).toEqual({
      'Domain hash': domainHash,
      'Message hash': messageHash,
    });
    expect(user.told.at(-1)).toMatch(/only two hashes/);
  });

  it('falls back to hashes exactly where the client would garble the fields', async () => {
    const { model, sign } = await pinned({ blindSigning: true });
    const payloads = [
      ...[253, 254, 255, 508, 509, 510, 511].map((length) => note('string', 'x'.repeat(length))),
      note('uint8[]', Array(256).fill(1)),
      note('bool', true, 'Point3'),
    ];
    for (const payload of payloads) await sign(payload);
    const hashed = model.screens.map(({ title }) => Number(title === 'Sign hashes'));
    expect(hashed).toEqual([0, 1, 0, 0, 1, 1, 0, 1, 1]);
  });

  it.skipIf(noVectors)('signs each typed-data vector field by field', async () => {
    const { model, sign } = await pinned({ rawMessages: true, blindSigning: true });
    for (const { data, digest, ...rest } of vectorCases('typed-data/digests.json')) {
      const { serialized } = await sign(typedData(parseTypedData({ ...rest, message: data })));
      expect(recoverSigner(digest, serialized)).toBe(FIRST);
      expect(model.screens.at(-1).title).toBe(rest.primaryType);
    }
  });

  it('signs a long message, and refuses an empty one in words', async () => {
    const { sign } = await pinned();
    await sign(message('é'.repeat(500)));
    await expect(sign(message(''))).rejects.toThrow('A Ledger cannot sign an empty message.');
  });

  it('lets go of the device when stopped while it waits for its button', async () => {
    const { model, socket, manager, sign } = await pinned();
    const shown = model.holdNext();
    const outcome = sign(message()).catch((error) => error.code);
    await shown;
    await manager.stop();
    expect(await outcome).toBe('cancelled');
    await expect.poll(() => socket.inboxes.size).toBe(0);
  });
});
