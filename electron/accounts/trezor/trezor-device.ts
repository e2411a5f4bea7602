import type { WalletStatus } from '#shared/account';
import { Obstacle, type Device, type DeviceTask } from '../hardware/device';
import { QuietDialogue, type DeviceQueue } from '../hardware/device-queue';
import type { Dialogue } from '../wallet';
import { converse } from './conversation';
import { BUSY, UNPLUGGED, statusOf, unusableBecause } from './status';
import { TrezorSession, type Caller, type Request, type Target } from './trezor-session';
import type { Connect, DeviceInfo } from './trezor.vendor';

const BUSY_POLL_MS = 3000;

/** A Trezor that Connect has announced. */
export class TrezorDevice implements Device {
  readonly #gone = new AbortController();
  #info: DeviceInfo;
  #passphraseKnown = false;
  #busy = false;
  #poll?: NodeJS.Timeout;

  constructor(
    readonly id: string,
    info: DeviceInfo,
    private readonly connect: Connect,
    private readonly requests: DeviceQueue,
    private readonly onChange: () => void,
  ) {
    this.#info = info;
    this.#pollIfBusy();
  }

  get model(): string {
    return this.#info.name;
  }

  get asksForPassphrase(): boolean {
    return this.#info.features?.passphrase_protection === true;
  }

  status(): WalletStatus {
    if (this.#busy) return { state: 'needs-attention', instruction: BUSY };
    return statusOf(this.#info, this.#passphraseKnown);
  }

  adviceBeforePlaying(): string[] {
    const advice = [];
    if (this.#isModelOne()) {
      advice.push(
        'A Trezor One shows two hashes instead of your stake. Compare them with the ones that Hongbao shows.',
      );
    }
    if (this.#info.features?.backup_availability === 'Required') {
      advice.push('Your Trezor has no backup. Make one with Trezor Suite before it holds money.');
    }
    return advice;
  }

  run<T>(dialogue: Dialogue, task: DeviceTask<T>): Promise<T> {
    const call: Caller = async (confirm, request) => {
      const result = await this.#call(dialogue, confirm, request);
      this.#passphraseKnown = true;
      // After a PIN typed on the device, Connect still has it down as locked.
      if (this.#info.features?.unlocked === false) await this.#readFeatures(dialogue);
      this.onChange();
      return result;
    };
    return this.requests.take(dialogue, () =>
      task(new TrezorSession(call, () => this.#isModelOne())),
    );
  }

  async refresh(): Promise<void> {
    if (!this.requests.inUse) {
      const quiet = new QuietDialogue(this.#gone.signal);
      // Its failure is in the status.
      await this.requests.take(quiet, () => this.#readFeatures(quiet)).catch(() => undefined);
    }
    this.#pollIfBusy();
  }

  forgetPassphrase(): void {
    this.#passphraseKnown = false;
    this.onChange();
  }

  update(info: DeviceInfo): void {
    this.#info = info;
  }

  /** Ends what is under way, as the device is gone or no longer wanted. */
  drop(): void {
    clearTimeout(this.#poll);
    this.#gone.abort(new Obstacle(UNPLUGGED));
  }

  #isModelOne(): boolean {
    return this.#info.features?.major_version === 1;
  }

  async #readFeatures(dialogue: Dialogue): Promise<void> {
    await this.#call(dialogue, '', (connect, target) => connect.getFeatures(target));
  }

  async #call<T>(dialogue: Dialogue, confirm: string, request: Request<T>): Promise<T> {
    this.#assertUsable();
    const { path } = this.#info;
    // Naming a state, even none, is what makes Connect start a new passphrase session.
    const target: Target = {
      device: this.#passphraseKnown ? { path } : { path, state: undefined },
    };
    const setting = { connect: this.connect, dialogue, confirm, gone: this.#gone.signal };
    try {
      const result = await converse(setting, () => request(this.connect, target));
      this.#busy = false;
      return result;
    } catch (error) {
      this.#busy = error instanceof Obstacle && error.message === BUSY;
      this.#pollIfBusy();
      // A device that was busy until now has only just said what it is.
      this.#assertUsable();
      throw error;
    } finally {
      this.onChange();
    }
  }

  #assertUsable(): void {
    const instruction = unusableBecause(this.#info);
    if (instruction !== undefined) throw new Obstacle(instruction);
  }

  /** Nothing announces that the other program has let go. */
  #pollIfBusy(): void {
    clearTimeout(this.#poll);
    if (this.#gone.signal.aborted || this.status().instruction !== BUSY) return;
    this.#poll = setTimeout(() => void this.refresh(), BUSY_POLL_MS);
  }
}
