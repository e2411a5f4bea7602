import type { WalletStatus } from '#shared/account';
import type { HongbaoError } from '#shared/errors';
import { visible } from '#shared/text';
import { untilAborted } from '../../support/abort';
import { Obstacle, type Device, type DeviceTask } from '../hardware/device';
import { QuietDialogue, DeviceQueue } from '../hardware/device-queue';
import { isOlder } from '../hardware/versions';
import type { Dialogue } from '../wallet';
import { EthereumApp, type Refusals } from './ethereum-app';
import * as say from './instructions';
import type { Eth } from './ledger.vendor';
import type { Channel, Link } from './link';
import { explain } from './status-words';

const POLL_MS = 1000;
/** The first commands wait for nobody, so silence means that something else has the device. */
const GREETING_TIMEOUT_MS = 5000;
/** The first that takes typed data field by field. */
const MIN_APP_VERSION = [1, 9, 19];
const DASHBOARD = 'BOLOS';

/** Another app is open, or none. Opening one makes a Ledger attach to USB anew. */
class WrongApp extends Obstacle {}

/** Checks that a recent Ethereum app is open, and reads the one setting that it reports. */
async function greet(client: Eth): Promise<{ blindSigning: boolean }> {
  const reply = await client.transport.send(0xb0, 0x01, 0x00, 0x00);
  const app = reply.toString('ascii', 2, 2 + (reply[1] ?? 0));
  if (app === DASHBOARD) throw new WrongApp(say.OPEN_APP);
  if (app !== 'Ethereum') throw new WrongApp(`Quit the ${visible(app)} app. ${say.OPEN_APP}`);

  const { version, arbitraryDataEnabled } = await client.getAppConfiguration();
  if (isOlder(version.split('.').map(Number), MIN_APP_VERSION)) {
    throw new WrongApp(
      `Update the Ethereum app with Ledger Live: your Ledger has ${version}, and Hongbao needs ${MIN_APP_VERSION.join('.')} or later.`,
    );
  }
  return { blindSigning: arbitraryDataEnabled !== 0 };
}

/** A Ledger. It is open only while a request runs, so that other programs can use it between. */
export class LedgerDevice implements Device {
  readonly id: string;
  readonly model: string;
  readonly asksForPassphrase = false;
  readonly #requests = new DeviceQueue(say.QUEUED);
  readonly #gone = new AbortController();
  readonly #refusals: Refusals = new WeakMap();
  #problem: HongbaoError | undefined = new Obstacle('Connecting to your Ledger…');
  #blindSigning = false;
  #poll?: NodeJS.Timeout;

  constructor(
    private readonly link: Link,
    private readonly createClient: (exchange: Channel['exchange']) => Eth,
    private readonly onChange: () => void,
  ) {
    this.id = link.id;
    this.model = link.model;
  }

  status(): WalletStatus {
    if (!this.#problem) return { state: 'ready' };
    const instruction = this.#problem.message;
    return { state: instruction === say.LOCKED ? 'locked' : 'needs-attention', instruction };
  }

  adviceBeforePlaying(): string[] {
    return [say.ADVISE_RAW_MESSAGES, ...(this.#blindSigning ? [] : [say.ADVISE_BLIND_SIGNING])];
  }

  run<T>(dialogue: Dialogue, task: DeviceTask<T>): Promise<T> {
    return this.#requests.take(dialogue, async () => {
      let channel: Channel | undefined;
      try {
        const client = await this.#noteOutcome(async () => {
          this.#gone.signal.throwIfAborted();
          channel = await this.link.open();
          return this.#connect(channel);
        });
        return await task(new EthereumApp(client, dialogue, this.#blindSigning, this.#refusals));
      } catch (error) {
        throw explain(error);
      } finally {
        await channel?.close().catch(() => undefined);
        this.#schedulePoll();
      }
    });
  }

  async refresh(): Promise<void> {
    if (this.#requests.inUse) return;
    // Its failure is in the status.
    const nothing = () => Promise.resolve();
    await this.run(new QuietDialogue(this.#gone.signal), nothing).catch(nothing);
  }

  forgetPassphrase(): void {
    // A Ledger's passphrase never leaves it.
  }

  /** Ends what is under way, as the device is gone or no longer wanted. */
  drop(): void {
    clearTimeout(this.#poll);
    this.#gone.abort(new Obstacle(say.UNPLUGGED));
  }

  async #connect(channel: Channel): Promise<Eth> {
    const client = this.createClient((command) => {
      const reply = channel.exchange(command).catch((cause: unknown) => {
        throw new Obstacle(say.UNPLUGGED, { cause });
      });
      return untilAborted(reply, this.#gone.signal);
    });
    const silence = new AbortController();
    const timer = setTimeout(() => silence.abort(new Obstacle(say.BUSY)), GREETING_TIMEOUT_MS);
    const greeting = untilAborted(greet(client), silence.signal).finally(() => clearTimeout(timer));
    this.#blindSigning = (await greeting).blindSigning;
    return client;
  }

  async #noteOutcome(connect: () => Promise<Eth>): Promise<Eth> {
    try {
      const client = await connect();
      this.#problem = undefined;
      return client;
    } catch (cause) {
      const problem = explain(cause);
      // Whatever fails this early is the device's state and not the request, so it can pass.
      this.#problem = problem instanceof Obstacle ? problem : new Obstacle(say.OPEN_APP, { cause });
      throw this.#problem;
    } finally {
      this.onChange();
    }
  }

  /** A stray command can spoil another program's exchange, so USB is polled only when it must be. */
  #schedulePoll(): void {
    clearTimeout(this.#poll);
    const willNotAnnounceItself = this.#problem && !(this.#problem instanceof WrongApp);
    if (this.#gone.signal.aborted || (this.link.shared && !willNotAnnounceItself)) return;
    this.#poll = setTimeout(() => void this.refresh(), POLL_MS);
  }
}
