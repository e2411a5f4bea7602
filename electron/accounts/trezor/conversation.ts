import { HongbaoError } from '#shared/errors';
import { visible } from '#shared/text';
import { untilAborted } from '../../support/abort';
import { Obstacle, WrongPin } from '../hardware/device';
import { QuietDialogue } from '../hardware/device-queue';
import type { Dialogue } from '../wallet';
import { BUSY, UNPLUGGED } from './status';
import type { Connect, Outcome, UiEventMessage } from './trezor.vendor';

const MAX_PASSPHRASE_BYTES = 50;
/** The events after which a call waits for a person. */
const PROMPT = /^ui-(button|select_device|request_(pin|passphrase|confirmation))/;

export interface Setting {
  connect: Connect;
  dialogue: Dialogue;
  /** Aborts, with an obstacle, when the device is unplugged. */
  gone: AbortSignal;
  /** What to tell the user when the device waits for its button. */
  confirm: string;
}

function explain({ code = '', error }: { error: string; code?: string }): HongbaoError {
  switch (code) {
    case 'Failure_ActionCancelled':
    case 'Failure_PinCancelled':
      return new HongbaoError('rejected', 'The request was rejected on the Trezor.');
    case 'Failure_PinInvalid':
      return new WrongPin('The PIN was wrong three times. A Trezor erases itself after sixteen.');
    case 'Device_InvalidState':
      return new Obstacle('That passphrase opens another wallet than before. Enter it again.');
    case 'Device_Disconnected':
    case 'Device_NotFound':
      return new Obstacle(UNPLUGGED);
    case 'Device_CallInProgress':
    case 'Device_InitializeFailed':
    case 'Device_UsedElsewhere':
    case 'Failure_Busy':
      return new Obstacle(BUSY);
    case 'Failure_DataError':
    case 'Method_InvalidParameter':
      return new HongbaoError('unsupported', `The Trezor does not allow that (${visible(error)}).`);
  }
  // The transport's failures have no code.
  if (/disconnected|not found|transfer error/i.test(error)) return new Obstacle(UNPLUGGED);
  if (/unable to open|previous session|timeout|LIBUSB/i.test(error)) return new Obstacle(BUSY);
  return new HongbaoError('device-failed', `The Trezor could not do that (${visible(error)}).`);
}

/** A slip is caught here, because on the device it would use up one of the tries. */
async function askPin(dialogue: Dialogue, problem?: string): Promise<string> {
  const positions = (await dialogue.askPin(problem)).replace(/\s/g, '');
  if (/^[1-9]{1,50}$/.test(positions)) return positions;
  return askPin(dialogue, 'Give the position of each digit, from 1 to 9.');
}

async function askPassphrase(dialogue: Dialogue, canEnterOnDevice: boolean) {
  const { passphrase, onDevice } = await dialogue.askPassphrase(canEnterOnDevice);
  if (Buffer.byteLength(passphrase.normalize('NFKD')) > MAX_PASSPHRASE_BYTES) {
    throw new Obstacle(`A Trezor’s passphrase has at most ${MAX_PASSPHRASE_BYTES} bytes.`);
  }
  return { value: passphrase, passphraseOnDevice: onDevice && canEnterOnDevice, save: true };
}

/** One call to Connect, with the questions that it raises put to the user. */
class Conversation {
  readonly #interrupted = new AbortController();
  readonly #signal: AbortSignal;
  #pinProblem: string | undefined;
  #prompted = false;
  #over = false;

  constructor(private readonly setting: Setting) {
    const { dialogue, gone } = setting;
    this.#signal = AbortSignal.any([dialogue.signal, gone, this.#interrupted.signal]);
  }

  async hold<T>(call: () => Outcome<T>): Promise<T> {
    const { connect, gone } = this.setting;
    const listener = (event: UiEventMessage) => {
      this.#answer(event).catch((error: unknown) => this.#interrupted.abort(error));
    };
    const cancel = () => this.#cancel();
    this.#signal.throwIfAborted();
    this.#signal.addEventListener('abort', cancel);
    connect.on('UI_EVENT', listener);
    try {
      // A cancelled call is seen to its end, so that the next one finds the device free.
      const outcome = await untilAborted(call(), gone);
      this.#signal.throwIfAborted();
      if (outcome.success) return outcome.payload;
      throw explain(outcome.payload);
    } finally {
      this.#over = true;
      this.#signal.removeEventListener('abort', cancel);
      connect.off('UI_EVENT', listener);
    }
  }

  #cancel(): void {
    // A call that waits for nobody, or whose device is gone, ends by itself.
    if (!this.#prompted || this.#over || this.setting.gone.aborted) return;
    this.setting.connect.cancel('Cancelled');
  }

  async #answer(event: UiEventMessage): Promise<void> {
    const { dialogue, confirm } = this.setting;
    if (PROMPT.test(event.type)) {
      this.#prompted = true;
      if (this.#signal.aborted) {
        this.#cancel();
        return;
      }
      // The device has locked itself unnoticed. A look that nobody asked for must not hold it.
      if (dialogue instanceof QuietDialogue) throw new Obstacle('Unlock your Trezor.');
    }
    switch (event.type) {
      case 'ui-button': {
        const isPin = event.payload.code === 'ButtonRequest_PinEntry';
        dialogue.instruct(isPin ? 'Enter your PIN on your Trezor.' : confirm);
        break;
      }
      case 'ui-invalid_pin':
        this.#pinProblem = 'That PIN was wrong. The grid on your Trezor has changed.';
        break;
      case 'ui-request_pin':
        this.#reply({ type: 'ui-receive_pin', payload: await askPin(dialogue, this.#pinProblem) });
        break;
      case 'ui-request_passphrase': {
        const capabilities = event.payload.device.features?.capabilities ?? [];
        const onDevice = capabilities.includes('Capability_PassphraseEntry');
        const payload = await askPassphrase(dialogue, onDevice);
        this.#reply({ type: 'ui-receive_passphrase', payload });
        break;
      }
      case 'ui-request_passphrase_on_device':
        dialogue.instruct('Enter your passphrase on your Trezor.');
        break;
      case 'ui-request_confirmation':
        // It asks whether to go on without a backup. The advice before a game says so instead.
        this.#reply({ type: 'ui-receive_confirmation', payload: true });
        break;
      case 'ui-select_device':
        throw new Obstacle(UNPLUGGED);
      default:
    }
  }

  /** An answer that comes late must not reach another call, or another device. */
  #reply(response: Parameters<Connect['uiResponse']>[0]): void {
    if (!this.#over && !this.#signal.aborted) this.setting.connect.uiResponse(response);
  }
}

export function converse<T>(setting: Setting, call: () => Outcome<T>): Promise<T> {
  return new Conversation(setting).hold(call);
}
