import { Transaction, decodeRlp, getBytes, hashMessage, hexlify, keccak256 } from 'ethers';
import { PHRASE } from '#test/support/key-files';
import { DeviceModel, flatFields, keyAt } from './device-model';
import { speculosPort } from './emulator-ports';
import { decodeField, receiveValue } from './ledger-typed-data';
import { hashStruct, toInteger, typedDigest } from './typed-values';

const NOTHING = Buffer.alloc(0);
const ETHEREUM = [0x8000002c, 0x8000003c];

class Refusal extends Error {
  constructor(status) {
    super(`status ${status.toString(16)}`);
    this.status = status;
  }
}

const counted = (bytes) => Buffer.concat([Buffer.of(bytes.length), bytes]);

/** The offset and length of an RLP item's content. */
function rlpItem(bytes, at) {
  const first = bytes[at];
  if (first < 0x80) return { start: at, length: 1 };
  const short = first - (first >= 0xc0 ? 0xc0 : 0x80);
  if (short <= 55) return { start: at + 1, length: short };
  const start = at + 1 + short - 55;
  return { start, length: Number(toInteger(bytes.subarray(at + 1, start))) };
}

/** Where a transaction's call data lies and where it ends, from as much of it as has come. */
function layoutOf(bytes) {
  const type = bytes[0] < 0x80 ? bytes[0] : 0;
  const list = rlpItem(bytes, type ? 1 : 0);
  let data = rlpItem(bytes, list.start);
  for (let field = 0; field < 5 + type; field++) data = rlpItem(bytes, data.start + data.length);
  return { type, data, end: list.start + list.length };
}

/** A Ledger with the Ethereum app 1.22.0, at the level of its commands. */
export class LedgerModel extends DeviceModel {
  /** The app that is open; `BOLOS` is the dashboard. */
  app = 'Ethereum';
  version = '1.22.0';
  locked = false;
  /** Every command received, in hex. */
  commands = [];
  #incoming;
  #typed;

  /** `model` is "Nano S Plus", "Flex", or "Nano S", which takes typed data only as hashes. */
  constructor({
    model = 'Nano S Plus',
    phrase = PHRASE,
    blindSigning = false,
    rawMessages = false,
  } = {}) {
    super();
    this.model = model;
    this.phrase = phrase;
    this.settings = { blindSigning, rawMessages };
  }

  lock() {
    this.locked = true;
  }

  unlock() {
    this.locked = false;
  }

  emulatorPort() {
    return speculosPort(this);
  }

  powerOff() {
    this.#incoming = this.#typed = undefined;
  }

  /** One command; the reply ends with its status word. */
  async exchange(command) {
    this.commands.push(command.toString('hex'));
    if (this.silent) return new Promise(() => {});
    const word = (status) => Buffer.of(status >> 8, status & 0xff);
    if (this.showing) return word(0x6901);
    try {
      return Buffer.concat([await this.#dispatch(command), word(0x9000)]);
    } catch (error) {
      this.powerOff();
      return word(error instanceof Refusal ? error.status : 0x6a80);
    }
  }

  #dispatch(command) {
    const [cla, ins, p1, p2] = command;
    const data = command.subarray(5);
    if (this.locked) throw new Refusal(0x5515);
    if (cla === 0xb0 && ins === 0x01) {
      const parts = [Buffer.from(this.app), Buffer.from(this.version), Buffer.of(0)];
      return Buffer.concat([Buffer.of(1), ...parts.map(counted)]);
    }
    if (cla !== 0xe0 || this.app !== 'Ethereum') throw new Refusal(0x6e00);
    if (ins === 0x02) return this.#address(p1, p2, data);
    if (ins === 0x04) return this.#transaction(p1, data);
    if (ins === 0x06) {
      return Buffer.of(this.settings.blindSigning ? 3 : 2, ...this.version.split('.').map(Number));
    }
    if (ins === 0x08) return this.#message(p1, data);
    if (ins === 0x0c) return p2 === 0 ? this.#hashes(data) : this.#typedData(data);
    if (ins === 0x1a && this.model !== 'Nano S') return this.#definition(p2, data);
    if (ins === 0x1c && this.model !== 'Nano S') return this.#value(p1, p2, data);
    throw new Refusal(0x6d00);
  }

  #key(data) {
    const path = Array.from({ length: data[0] }, (_, index) => data.readUInt32BE(1 + 4 * index));
    if (ETHEREUM.some((level, index) => path[index] !== level)) throw new Refusal(0x6a15);
    return { key: keyAt(path, { phrase: this.phrase }), rest: data.subarray(1 + 4 * path.length) };
  }

  async #review(title, fields) {
    if (!(await this.confirm(title, fields))) throw new Refusal(0x6985);
  }

  async #sign({ key, digest, title, fields, vBase = 27 }) {
    this.powerOff();
    await this.#review(title, fields);
    const { r, s, yParity } = key.signingKey.sign(digest);
    return Buffer.concat([Buffer.of((vBase + yParity) % 256), getBytes(r), getBytes(s)]);
  }

  async #address(p1, p2, data) {
    if (p1 > 1) throw new Refusal(0x6b00);
    const { key } = this.#key(data);
    if (p1 === 1) await this.#review('Verify address', { Address: key.address });
    return Buffer.concat([
      counted(getBytes(key.signingKey.publicKey)),
      counted(Buffer.from(key.address.slice(2))),
      p2 === 1 ? getBytes(key.chainCode) : NOTHING,
    ]);
  }

  #collect(p1, data) {
    if (p1 === 0) this.#incoming = this.#key(data);
    else if (!this.#incoming) throw new Refusal(0x6980);
    else this.#incoming.rest = Buffer.concat([this.#incoming.rest, data]);
    return this.#incoming;
  }

  #message(p1, data) {
    const { key, rest } = this.#collect(p1, data);
    const message = rest.subarray(4);
    if (message.length < rest.readUInt32BE()) return NOTHING;
    const text = message.toString('latin1');
    const fields = { Message: /^[\s -~]*$/.test(text) ? text : hexlify(message) };
    return this.#sign({ key, digest: hashMessage(message), title: 'Sign message', fields });
  }

  #transaction(p1, chunk) {
    const { key, rest } = this.#collect(p1, chunk);
    const { type, data, end } = layoutOf(rest);
    if (data.length > 0 && !this.settings.blindSigning) throw new Refusal(0x6a80);
    // The app takes a legacy transaction cut just before its chain id for one that has none.
    const cutShort = type === 0 && rest.length === data.start + data.length;
    if (rest.length < end && !cutShort) return NOTHING;

    const digest = keccak256(rest);
    if (cutShort) return this.#sign({ key, digest, title: 'Sign transaction', fields: {} });
    const { to, value, chainId } = Transaction.from(hexlify(rest));
    const fields = { From: key.address, To: to, Amount: String(value), Network: String(chainId) };
    // It keeps only the first four bytes of a chain id.
    const shortId = () => Number(toInteger(getBytes(decodeRlp(rest)[6]).subarray(0, 4)));
    const vBase = type === 0 ? 2 * shortId() + 35 : 0;
    return this.#sign({ key, digest, title: 'Sign transaction', fields, vBase });
  }

  #hashes(data) {
    if (!this.settings.blindSigning) throw new Refusal(0x6a80);
    const { key, rest } = this.#key(data);
    const [domain, message] = [rest.subarray(0, 32), rest.subarray(32)].map(hexlify);
    const fields = { 'Domain hash': domain, 'Message hash': message };
    return this.#sign({ key, digest: typedDigest(domain, message), title: 'Sign hashes', fields });
  }

  #definition(p2, data) {
    const typed = (this.#typed ??= { types: {}, roots: [], partial: NOTHING });
    if (typed.roots.length > 0) throw new Refusal(0x6a00);
    if (p2 === 0) typed.fields = typed.types[data.toString()] = [];
    else typed.fields.push(decodeField(data));
    return NOTHING;
  }

  #value(p1, p2, data) {
    const typed = this.#typed;
    const { blindSigning, rawMessages } = this.settings;
    const refusesHere = this.model === 'Flex' || p2 !== 0;
    if (!blindSigning && !rawMessages && refusesHere) throw new Refusal(0x6a80);

    let input;
    if (p2 === 0) {
      const name = data.toString();
      if (!typed.types[name]) throw new Refusal(0x6a80);
      typed.roots.push({ name, receiver: receiveValue(name, typed.types) });
    } else if (p2 === 0x0f) {
      input = { length: data[0] };
    } else {
      typed.partial = Buffer.concat([typed.partial, data]);
      if (p1 === 1) return NOTHING;
      input = { bytes: typed.partial.subarray(2) };
      if (input.bytes.length !== typed.partial.readUInt16BE()) throw new Refusal(0x6a80);
      typed.partial = NOTHING;
    }
    const root = typed.roots.at(-1);
    root.value = root.receiver.next(input).value;
    return NOTHING;
  }

  #typedData(data) {
    const { types, roots } = this.#typed;
    const [domain, message] = roots;
    const hashes = roots.map(({ name, value }) => hashStruct(name, types, value));
    const showsAll = this.settings.rawMessages || this.model === 'Flex';
    const fields = {
      ...flatFields(domain.value, 'domain'),
      ...(showsAll ? flatFields(message.value) : { 'Message hash': hashes[1] }),
    };
    const { key } = this.#key(data);
    return this.#sign({ key, digest: typedDigest(...hashes), title: message.name, fields });
  }
}
