import { describe, expect, it } from 'vitest';
import { DEFAULT_PATH } from '#shared/derivation-path';
import { hashTypedData } from '#shared/typed-data';
import { parseTypedData } from '#shared/typed-data-json';
import { OTHER_PHRASE, keyAt } from '#test/devices/device-model';
import { SimulatedUsb } from '#test/devices/simulated-usb';
import { TrezorModel } from '#test/devices/trezor-model';
import {
  STAKE,
  hurryTimers,
  message,
  openDevices,
  person,
  transaction,
  typedData,
} from '#test/support/devices';
import { noVectors, vectorCases } from '#test/support/vectors';

const TREZOR = { vendor: 'trezor' };
const HIDDEN = keyAt(DEFAULT_PATH, { passphrase: 'correct horse' }).address;

async function plugged(options, socketOptions) {
  hurryTimers();
  const model = new TrezorModel(options);
  const usb = new SimulatedUsb();
  const socket = usb.socket(model, socketOptions);
  await model.attach(socket);
  const app = await openDevices();
  const pin = (user = person(), path = DEFAULT_PATH) => app.devices.pin(TREZOR, path, user);
  return { ...app, model, usb, socket, pin };
}

describe('a Trezor, through Connect’s USB transport', () => {
  it('asks for the PIN by position, and spends no try on a slip', async () => {
    const { model, pin, shows } = await plugged({ model: 'One', pin: '1234' });
    await shows({ state: 'locked' });
    const problems = [];
    const wrong = () => model.positionsOf('9999');
    const tries = [() => '10a', wrong, wrong, wrong, () => model.positionsOf()];
    const user = person({
      async askPin(problem) {
        problems.push(problem);
        return tries.shift()();
      },
    });
    await pin(user);
    expect(problems.slice(1, 3).join()).toMatch(/from 1 to 9.*PIN was wrong/);
    expect(problems.at(-1)).toMatch(/wrong three times/);
    expect(model.received.filter((type) => type === 'PinMatrixAck')).toHaveLength(4);
    await shows({ state: 'ready' });
  });

  it('goes on after an unplug at the PIN prompt, and ignores the late answer', async () => {
    const { model, pin, shows } = await plugged({ model: 'One', pin: '1234' });
    const questions = [];
    const pinning = pin(person({ askPin: () => new Promise((answer) => questions.push(answer)) }));
    await expect.poll(() => questions.length).toBe(1);
    await model.unplug();
    await shows();
    await model.plug();
    await expect.poll(() => questions.length).toBe(2);
    questions[0]('1');
    questions[1](model.positionsOf());
    await pinning;
    expect(model.received.filter((type) => type === 'PinMatrixAck')).toHaveLength(1);
  });

  it('takes the PIN and the passphrase on a Model T’s own screen', async () => {
    const { model, pin, shows } = await plugged({ pin: '1234', passphraseProtection: true });
    model.passphraseOnDevice = 'correct horse';
    const user = person({ askPassphrase: async (onDevice) => ({ passphrase: '', onDevice }) });
    expect((await pin(user)).address).toBe(HIDDEN);
    expect(user.told).toEqual([
      'Enter your PIN on your Trezor.',
      'Enter your passphrase on your Trezor.',
    ]);
    await shows({ state: 'ready' });
  });

  it('asks once for a passphrase, and again when it opens the wrong wallet', async () => {
    const { model, devices, pin, sign } = await plugged({
      model: 'One',
      passphraseProtection: true,
    });
    const typed = ['correct horse', 'wrong horse', 'correct horse'];
    const user = person({
      async askPassphrase(canEnterOnDevice) {
        expect(canEnterOnDevice).toBe(false);
        return { passphrase: typed.shift(), onDevice: false };
      },
    });
    await pin(user);
    await sign(message('one'), user, HIDDEN);
    expect(typed).toHaveLength(2);

    devices.forgetPassphrase(TREZOR);
    await sign(message('two'), user, HIDDEN);
    expect(typed).toEqual([]);
    expect(user.told.join()).toMatch(/another recovery phrase or passphrase/);
    expect(model.screens.map(({ fields }) => fields.Message)).toEqual(['one', 'two']);
  });

  it('takes a cancelled request off the screen, and signs the next', async () => {
    const { model, pin, sign } = await plugged();
    await pin();
    const user = person();
    const shown = model.holdNext();
    const signature = sign(message(), user);
    await shown;
    user.cancel();
    await expect(signature).rejects.toMatchObject({ name: 'AbortError' });
    await expect.poll(() => model.showing).toBeUndefined();
    await sign(message());
  });

  it('does not leave a PIN prompt up for a look that nobody asked for', async () => {
    const { model, devices, pin, shows } = await plugged({ pin: '1234' });
    await pin();
    model.lock();
    model.holdNext();
    const path = "m/44'/60'/0'/0/1";
    await devices.pins.add([{ ...TREZOR, model: 'Trezor', path, address: keyAt(path).address }]);
    await shows({ state: 'locked' });
    await expect.poll(() => model.received.at(-1)).toBe('Cancel');
  });

  it('shows hashes on a Trezor One, and says so beforehand', async () => {
    const features = { backup_availability: 'Required' };
    const { model, manager, pin, sign } = await plugged({ model: 'One', features });
    const { wallet } = manager.find(await pin());
    expect(wallet.adviceBeforePlaying().join()).toMatch(/two hashes.*no backup/);
    await sign(typedData());
    const { domainHash, messageHash } = hashTypedData(STAKE);
    expect(model.screens[0].fields).toEqual({
      'Domain hash': domainHash,
      'Message hash': messageHash,
    });
    await sign(message(''));
    await expect(sign(message('x'.repeat(1025)))).rejects.toThrow(/up to 1024 bytes/);
    await expect(sign(transaction({ type: 1 }))).rejects.toThrow(/type 1 transaction/);
  });

  it('says what is wrong with each kind of device that it cannot use', async () => {
    const { usb, shows } = await plugged({ features: { initialized: false } });
    const others = [
      new TrezorModel({ features: { minor_version: 3 } }),
      new TrezorModel({ features: { capabilities: ['Capability_Bitcoin'] } }),
      Object.assign(new TrezorModel(), { otherProtocol: true }),
    ];
    for (const model of others) await model.attach(usb.socket(model));
    const reasons = [/no wallet yet/, /firmware 2\.3\.1.*2\.4\.3/, /Bitcoin-only/, /not supported/];
    await shows(...reasons.map((reason) => ({ instruction: expect.stringMatching(reason) })));
  });

  it('waits for another program to let go of it', async () => {
    const { socket, pin, shows } = await plugged({}, { claimedElsewhere: true });
    const user = person();
    const pinning = pin(user);
    await user.isTold(/Close any other program/);
    socket.claimedElsewhere = false;
    await pinning;
    await shows({ state: 'ready' });
  });

  it('does not hang on a device that has stopped answering', async () => {
    const { model, pin, sign } = await plugged();
    await pin();
    model.silent = true;
    const user = person();
    const signature = sign(message(), user);
    await user.isTold(/not answering/);
    model.silent = false;
    await signature;
  });

  it.skipIf(noVectors)('signs what the firmware’s own fixtures expect', async () => {
    const { pin, sign } = await plugged({ phrase: OTHER_PHRASE });
    // The model knows only Ethereum's own paths.
    const fixtures = (name) =>
      vectorCases(`trezor/fixture-${name}.json`).tests.filter(({ parameters }) =>
        /^m\/44'\/60'(\/\d+'?){3}$/.test(parameters.path),
      );
    const signAt = async (path, payload) =>
      sign(payload, person(), (await pin(person(), path)).address);

    for (const { parameters, result } of fixtures('signmessage')) {
      const { serialized } = await signAt(parameters.path, message(parameters.msg));
      expect(serialized).toBe(`0x${result.sig}`);
    }
    for (const { name, parameters, result } of fixtures('sign-typed-data')) {
      const { path, data, metamask_v4_compat } = parameters;
      if (!metamask_v4_compat || data.primaryType === 'EIP712Domain') continue;
      // One fixture carries a field that its types leave out. It is not signed, so Hongbao refuses it.
      if (name === 'structs_arrays_v4') delete data.message.attachedMoneyInEth;
      expect((await signAt(path, typedData(parseTypedData(data)))).serialized, name).toBe(
        result.sig,
      );
    }
    for (const { name, parameters: given, result } of fixtures('sign-tx-eip1559')) {
      const payload = transaction({
        to: given.to_address.toLowerCase() || null,
        value: given.value,
        nonce: Number(given.nonce),
        data: `0x${given.data}`,
        chainId: given.chain_id,
        gasLimit: given.gas_limit,
        maxFeePerGas: given.max_gas_fee,
        maxPriorityFeePerGas: given.max_priority_fee,
      });
      expect((await signAt(given.path, payload)).r, name).toBe(`0x${result.sig_r}`);
    }
  });
});
