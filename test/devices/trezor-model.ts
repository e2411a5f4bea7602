import { randomBytes, randomInt } from 'node:crypto';
import { concat, dataSlice, encodeBase58, ripemd160, sha256 } from 'ethers';
import { PHRASE } from '#test/support/key-files';
import { DeviceModel, keyAt } from './device-model';
import { trezorPort } from './emulator-ports';
import { ethereumRequests } from './trezor-ethereum';
import { Failure, PacketReader, toPackets } from './trezor-wire';

const MODELS = {
  One: { model: '1', internal_model: 'T1B1', firmware: '1.14.1', capabilities: [] },
  T: { model: 'T', internal_model: 'T2T1', firmware: '2.5.1', capabilities: ['PassphraseEntry'] },
};

function testnetAddress({ publicKey }) {
  const payload = concat(['0x6f', ripemd160(sha256(publicKey))]);
  return encodeBase58(concat([payload, dataSlice(sha256(sha256(payload)), 0, 4)]));
}

/**
 * A Trezor One or Model T, at the level of its messages. The firmware spreads a confirmation over
 * several button requests; this makes one of each.
 */
export class TrezorModel extends DeviceModel {
  /** The digits of the PIN grid, in the order of the positions 1 to 9. */
  matrix = '';
  /** What the person types if the passphrase is entered on the device. */
  passphraseOnDevice = '';
  /** Answers as a Safe 7 does to the protocol that it no longer speaks. */
  otherProtocol = false;
  /** The type of every message received. */
  received = [];
  #id = randomBytes(12).toString('hex').toUpperCase();
  #reader = new PacketReader();
  #sessions = new Map();
  #session;
  #workflow;

  /** `features` overrides what it reports of itself, such as `{ initialized: false }`. */
  constructor({
    model = 'T',
    phrase = PHRASE,
    pin = undefined,
    passphraseProtection = false,
    features = {},
  } = {}) {
    super();
    Object.assign(this, { model, phrase, pin, features, settings: { passphraseProtection } });
    this.locked = Boolean(pin);
  }

  lock() {
    this.locked = true;
  }

  /** What to type on the computer for a PIN, given the grid that is showing. */
  positionsOf(pin = this.pin) {
    return [...pin].map((digit) => this.matrix.indexOf(digit) + 1).join('');
  }

  scramble() {
    const digits = [...'123456789'];
    return Array.from('123456789', () => digits.splice(randomInt(digits.length), 1)).join('');
  }

  emulatorPort() {
    return trezorPort(this);
  }

  powerOff() {
    this.#workflow = this.#session = undefined;
    this.#reader = new PacketReader();
    this.#sessions.clear();
    this.locked = Boolean(this.pin);
  }

  receivePacket(packet, sendPacket) {
    const request = this.#reader.add(packet);
    if (request) this.receive(request, (reply) => toPackets(reply).forEach((p) => sendPacket(p)));
  }

  /** One message. Its reply may come much later, or never. */
  receive({ type, message }, send) {
    this.received.push(type);
    if (this.silent) return;
    const waiting = this.#workflow;
    if (waiting?.expects === type) {
      Object.assign(waiting, { send, expects: undefined }).resume(message);
      return;
    }
    // Anything else ends what was under way.
    this.clearScreen();
    const workflow = (this.#workflow = { send });
    const finish = (reply) => {
      if (this.#workflow !== workflow) return;
      this.#workflow = undefined;
      workflow.send(reply);
    };
    this.#handle(workflow, type, message, waiting).then(finish, (error) => {
      const code = error instanceof Failure ? error.code : 'Failure_FirmwareError';
      finish({ type: 'Failure', message: { code, message: error.message } });
    });
  }

  async #handle(workflow, type, message, interrupted) {
    if (this.otherProtocol) throw new Failure('InvalidProtocol', 'Invalid protocol');
    if (type === 'Cancel') {
      const atPin = interrupted?.expects === 'PinMatrixAck';
      throw new Failure(atPin ? 'PinCancelled' : 'ActionCancelled', 'Cancelled');
    }
    if (type === 'Initialize') this.#startSession(message.session_id);
    if (type === 'Initialize' || type === 'GetFeatures') return this.#features(type);

    const device = this.#deviceFor(workflow);
    if (type === 'GetAddress') {
      const address = testnetAddress(await device.key(message.address_n));
      return { type: 'Address', message: { address } };
    }
    if (!ethereumRequests[type]) throw new Failure('UnexpectedMessage', 'Unexpected message');
    return ethereumRequests[type](device, message);
  }

  #startSession(id) {
    this.#session = this.#sessions.get(id) ?? { id: randomBytes(32).toString('hex') };
    this.#sessions.set(this.#session.id, this.#session);
  }

  #features(request) {
    const { firmware, capabilities, ...names } = MODELS[this.model];
    const [major_version, minor_version, patch_version] = firmware.split('.').map(Number);
    const message = {
      ...{ vendor: 'trezor.io', major_version, minor_version, patch_version, ...names },
      ...{ device_id: this.#id, label: 'Test', language: 'en-US', fw_vendor: 'EMULATOR' },
      initialized: true,
      unlocked: !this.locked,
      pin_protection: Boolean(this.pin),
      passphrase_protection: this.settings.passphraseProtection,
      backup_availability: 'NotAvailable',
      capabilities: ['Bitcoin', 'Bitcoin_like', 'Ethereum', ...capabilities].map(
        (name) => `Capability_${name}`,
      ),
      session_id: request === 'Initialize' ? this.#session.id : undefined,
      ...this.features,
    };
    return { type: 'Features', message };
  }

  #deviceFor(workflow) {
    const ask = (type, message, expects) =>
      new Promise((resume) => Object.assign(workflow, { expects, resume }).send({ type, message }));
    const button = (code) => ask('ButtonRequest', { code: `ButtonRequest_${code}` }, 'ButtonAck');
    const review = async (title, fields, code = 'Other') => {
      await button(code);
      if (!(await this.confirm(title, fields))) throw new Failure('ActionCancelled', 'Cancelled');
    };
    const device = { isModelOne: this.model === 'One', ask, button, review };
    device.key = async (path) => {
      if (this.locked) await this.#askForPin(device);
      const passphrase = this.settings.passphraseProtection
        ? (this.#session.passphrase ??= await this.#askForPassphrase(device))
        : '';
      return keyAt(path, { phrase: this.phrase, passphrase });
    };
    return device;
  }

  /** On a Model T the person types it on the device, which here is one more confirmation. */
  async #askForPin({ isModelOne, ask, review }) {
    if (isModelOne) {
      this.matrix = this.scramble();
      const type = 'PinMatrixRequestType_Current';
      const { pin } = await ask('PinMatrixRequest', { type }, 'PinMatrixAck');
      if (pin !== this.positionsOf()) throw new Failure('PinInvalid', 'PIN invalid');
    } else {
      await review('Enter PIN', {}, 'PinEntry');
    }
    this.locked = false;
  }

  async #askForPassphrase({ isModelOne, ask, button }) {
    const { passphrase, on_device } = await ask('PassphraseRequest', {}, 'PassphraseAck');
    if (on_device && isModelOne) {
      throw new Failure(
        'DataError',
        'This firmware is incapable of passphrase entry on the device.',
      );
    }
    if (on_device) await button('PassphraseEntry');
    else if (passphrase) await button('Other');
    return on_device ? this.passphraseOnDevice : passphrase;
  }
}
