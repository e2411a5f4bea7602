// What holds for both vendors, over USB and as an emulator.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEFAULT_PATH, PATH_SCHEMES } from '#shared/derivation-path';
import { OTHER_PHRASE, keyAt } from '#test/devices/device-model';
import { LedgerModel } from '#test/devices/ledger-model';
import { SimulatedUsb } from '#test/devices/simulated-usb';
import { TrezorModel } from '#test/devices/trezor-model';
import {
  FIRST,
  hurryTimers,
  message,
  openDevices,
  person,
  serve,
  transaction,
  typedData,
} from '#test/support/devices';
import { temporaryFolder } from '#test/support/folders';

const READY = { state: 'ready' };
const VENDORS = [
  {
    vendor: 'ledger',
    flag: 'ledgerTcp',
    create: (options) => new LedgerModel({ blindSigning: true, rawMessages: true, ...options }),
  },
  { vendor: 'trezor', flag: 'trezorUdp', create: (options) => new TrezorModel(options) },
];

describe.each(VENDORS)('a $vendor', ({ vendor, flag, create }) => {
  async function pinned(wire) {
    if (wire === 'USB') hurryTimers();
    const usb = new SimulatedUsb();
    const model = create();
    await (wire === 'USB' ? model.attach(usb.socket(model)) : serve(model));
    const app = await openDevices({ [flag]: model.endpoint });
    const account = await app.devices.pin({ vendor }, DEFAULT_PATH, person());
    return { ...app, usb, model, account };
  }

  describe.each(['USB', 'an emulator port'])('on %s', (wire) => {
    it('keeps its account listed once, at one URL, through an unplug in mid-signature', async () => {
      const { model, manager, account, events, sign, shows } = await pinned(wire);
      const listing = () =>
        manager.accounts().map((held) => ({ ...held.account, ...held.wallet.status() }));
      const { url } = manager.find(account).wallet;
      expect(listing()).toEqual([{ ...account, ...READY }]);
      expect(events).toContain(`arrived ${url}`);

      const user = person();
      const shown = model.holdNext();
      const signature = sign(typedData(), user);
      expect((await shown).fields).toMatchObject({ amount: '25000000000000000000' });
      await model.unplug();
      await user.isTold(/connect/i);
      await shows();
      expect(events).toContain(`dropped ${url}`);
      expect(listing()).toMatchObject([{ ...account, state: 'disconnected' }]);

      await model.plug();
      await signature;
      expect(model.screens.map(({ title }) => title)).toEqual(['Stake', 'Stake']);
      expect(listing()).toEqual([{ ...account, ...READY }]);
    });

    it('takes one request at a time, and drops one that is cancelled while it waits', async () => {
      const { model, sign } = await pinned(wire);
      const shown = model.holdNext();
      const first = sign(message('first'));
      await shown;
      const [impatient, patient] = [person(), person()];
      const second = sign(message('second'), impatient);
      const third = sign(message('third'), patient);
      await patient.isTold(/earlier request/);
      impatient.cancel();
      await expect(second).rejects.toMatchObject({ name: 'AbortError' });

      model.reject();
      await expect(first).rejects.toMatchObject({ code: 'rejected' });
      await third;
      expect(model.screens.map(({ fields }) => fields.Message)).toEqual(['first', 'third']);
    });
  });

  it('signs legacy and EIP-1559 transactions on any chain, and refuses what it cannot', async () => {
    const { model, sign } = await pinned('USB');
    const accessList = [{ address: FIRST, storageKeys: [`0x${'00'.repeat(31)}01`] }];
    for (const chainId of [1n, 137n, 11155111n, 2n ** 31n, 2n ** 40n + 7n, 4503599627370476n]) {
      for (const nonce of [0, 1, 2]) {
        await sign(transaction({ type: 0, chainId, nonce }));
        await sign(
          transaction({ chainId, nonce, accessList, data: `0x${'ab'.repeat(1200 * nonce)}` }),
        );
      }
      expect(model.screens.at(-1).fields).toMatchObject({ Network: `${chainId}`, Amount: '1000' });
    }
    await sign(transaction({ to: null, value: 0n, data: '0x6000' }));
    await expect(sign(transaction({ chainId: 2n ** 53n }))).rejects.toThrow(/chain ids from 1 to/);
  });

  it('pages through the schemes, finds used accounts, shows one, and unpins it', async () => {
    const { devices, manager, model } = await pinned('USB');
    const at = (path) => ({ path, address: keyAt(path).address });
    const page = { scheme: 'ledger-live', start: 0, count: 2 };
    expect(await devices.addresses({ vendor }, page, person())).toEqual([
      { ...at(DEFAULT_PATH), pinned: true },
      { ...at("m/44'/60'/1'/0/0"), pinned: false },
    ]);
    const custom = (path) => devices.addresses({ vendor }, { path }, person());
    expect(await custom(' 44h/60h/2h/0/7')).toMatchObject([at("m/44'/60'/2'/0/7")]);
    await expect(custom("m/44'/0'/0'/0/0")).rejects.toThrow(/does not allow the path/);

    const used = Object.values(PATH_SCHEMES).map(({ pathAt }) => at(pathAt(3)));
    const isUsed = async (address) => used.some((account) => account.address === address);
    // A Model T's firmware forbids the legacy scheme.
    const reachable = vendor === 'trezor' ? used.slice(0, 2) : used;
    expect(await devices.discover({ vendor }, isUsed, person())).toMatchObject(reachable);
    expect(manager.accounts()).toHaveLength(1 + reachable.length);

    const { address } = used[1];
    await devices.showAccount({ vendor, address }, person());
    expect(model.screens).toEqual([{ title: 'Verify address', fields: { Address: address } }]);
    await devices.unpin({ vendor, address });
    expect(() => manager.find({ address })).toThrow(/No wallet here/);
  });

  it('notices another seed before anything is signed, and uses the right device of two', async () => {
    const { usb, model, devices, manager, sign, shows } = await pinned('USB');
    await model.unplug();
    await shows();
    const stranger = create({ phrase: OTHER_PHRASE });
    await stranger.attach(usb.socket(stranger));
    await expect
      .poll(() => manager.find({ address: FIRST }).wallet.status())
      .toMatchObject({ state: 'disconnected', instruction: expect.stringMatching(/another rec/) });

    const user = person();
    const signature = sign(message(), user);
    await user.isTold(/another recovery phrase or passphrase: it does not hold 0xf39F/);
    await model.plug();
    await signature;
    expect(stranger.screens).toEqual([]);
    await shows(READY, READY);
    await expect(devices.pin({ vendor }, DEFAULT_PATH, person())).rejects.toThrow(/Several/);

    // The stranger arrived first. What was listed from the other device is not taken from it.
    const [{ id }] = devices.overview().devices;
    for (const action of ['pin', 'showPath']) {
      const stale = devices[action]({ vendor, id }, DEFAULT_PATH, person(), FIRST);
      await expect(stale).rejects.toThrow(/now has another recovery phrase/);
    }
    expect([manager.accounts().length, stranger.screens]).toEqual([1, []]);
  });

  it.runIf(process.platform === 'linux')('asks for the udev rules, and recovers', async () => {
    const usb = new SimulatedUsb();
    const { devices, shows } = await openDevices();
    const model = create();
    const socket = usb.socket(model, { permitted: false });
    await model.attach(socket);
    await shows({ instruction: expect.stringContaining('51-hongbao.rules') });

    const user = person();
    const pin = devices.pin({ vendor }, DEFAULT_PATH, user);
    await user.isTold(/51-hongbao\.rules/);
    await model.unplug();
    socket.permitted = true;
    await model.plug();
    expect((await pin).address).toBe(FIRST);
  });

  it('recognises a stored account after a restart, and stops waiting when cancelled', async () => {
    const first = await pinned('USB');
    await first.manager.stop();
    await first.model.unplug();
    const { manager, sign } = await openDevices({ dataFolder: first.dataFolder });
    const user = person();
    const signature = sign(message(), user);
    await user.isTold(/^Connect your/);
    user.cancel();
    await expect(signature).rejects.toMatchObject({ name: 'AbortError' });

    await first.model.plug();
    await expect.poll(() => manager.find(first.account).wallet.status()).toEqual(READY);
  });
});

describe('a request with limited patience', () => {
  it('gives up on a missing device, but not once its account has signed', async () => {
    const model = await serve(new LedgerModel());
    const { devices, sign, shows } = await openDevices({
      ledgerTcp: model.endpoint,
      patienceMs: 0,
    });
    await devices.pin({ vendor: 'ledger' }, DEFAULT_PATH, person());
    await model.unplug();
    await shows();
    await expect(sign(message())).rejects.toThrow('Connect your Ledger.');

    await model.plug();
    await shows(READY);
    await sign(message('stake'));
    await model.unplug();
    const user = person();
    const reveal = sign(message('reveal'), user);
    await user.isTold(/connect/i);
    await model.plug();
    await reveal;
  });
});

it('starts with a reason when the file of pinned accounts is from a newer version', async () => {
  new SimulatedUsb();
  const dataFolder = temporaryFolder();
  writeFileSync(join(dataFolder, 'hardware.json'), '{"version":2}');
  const { devices } = await openDevices({ dataFolder });
  expect(devices.overview().off[0].reason).toContain('hardware.json');
});
