import { HDNodeWallet, Mnemonic } from 'ethers';
import { PHRASE } from '#test/support/key-files';

export const OTHER_PHRASE = 'all all all all all all all all all all all all';

const HARDENED = 2 ** 31;
const keys = new Map();

/** The key at a path, given as text or as the numbers on the wire. */
export function keyAt(path, { phrase = PHRASE, passphrase = '' } = {}) {
  const level = (number) => (number >= HARDENED ? `${number - HARDENED}'` : `${number}`);
  const text = Array.isArray(path) ? ['m', ...path.map(level)].join('/') : path;
  const id = JSON.stringify([phrase, passphrase, text]);
  if (!keys.has(id)) {
    const cut = text.lastIndexOf('/');
    const key =
      cut < 0
        ? HDNodeWallet.fromSeed(Mnemonic.fromPhrase(phrase, passphrase).computeSeed())
        : keyAt(text.slice(0, cut), { phrase, passphrase }).derivePath(text.slice(cut + 1));
    keys.set(id, key);
  }
  return keys.get(id);
}

/** What both vendors' models share: the person who holds the device, and its cable. */
export class DeviceModel {
  /** Every confirmation so far, as `{ title, fields }`, oldest first. */
  screens = [];
  /** The confirmation that waits for `approve()` or `reject()`, if one does. */
  showing = undefined;
  /** `HOST:PORT` for `--ledger-tcp` or `--trezor-udp`, once it is served. */
  endpoint = undefined;
  /** Takes commands and never answers, as when another program has it. */
  silent = false;
  #plans = [];
  #decide;
  #watchers = [];
  #connector;

  /** A confirmation is approved at once, unless this or `holdNext` was called for it. */
  rejectNext() {
    this.#plans.push('reject');
  }

  /** Resolves with the screen once it is showing. */
  holdNext() {
    this.#plans.push('hold');
    return new Promise((resolve) => this.#watchers.push(resolve));
  }

  approve() {
    this.#decide(true);
  }

  reject() {
    this.#decide(false);
  }

  /** Serves it as an emulator on a free loopback port, plugged in. */
  async serve() {
    await this.attach(this.emulatorPort());
    return this;
  }

  /** Plugs it into a connector: its emulator port, or a socket of `SimulatedUsb`. */
  attach(connector) {
    this.#connector = connector;
    return this.plug();
  }

  async plug() {
    await this.#connector.plug();
  }

  /** Wait until the app has noticed before plugging it in again. Also the way to clean up. */
  async unplug() {
    await this.#connector?.unplug();
    this.clearScreen();
    this.powerOff();
  }

  /** For the models: resolves with the person's decision. */
  confirm(title, fields) {
    const screen = { title, fields };
    this.screens.push(screen);
    const plan = this.#plans.shift() ?? 'approve';
    if (plan !== 'hold') return Promise.resolve(plan === 'approve');
    this.showing = screen;
    return new Promise((resolve) => {
      this.#decide = (approved) => {
        this.clearScreen();
        resolve(approved);
      };
      this.#watchers.shift()(screen);
    });
  }

  clearScreen() {
    this.showing = undefined;
    this.#decide = undefined;
  }
}

/** Typed data's values by name, as a screen lists them. */
export function flatFields(value, label = '') {
  if (typeof value !== 'object') return { [label]: String(value) };
  const entries = Object.entries(value).map(([name, member]) =>
    flatFields(member, label ? `${label}.${name}` : name),
  );
  return Object.assign({}, ...entries);
}
