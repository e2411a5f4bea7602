import { HongbaoError } from '#shared/errors';
import type { PartyInvite } from '#shared/party/invite';
import type { Hex } from '#shared/primitives';
import type { Log } from '../support/log';
import { Loop } from '../support/loop';
import { bootstrapNodes } from './bootstrap';
import { forkNode, type Fork } from './fork';
import { LinkProcess } from './link-process';
import { LinkError, keySchema, portSchema, type Request } from './messages';

/** So that a process which keeps crashing does not take the whole processor. */
const RESTART_PAUSE_MS = 250;

export interface LinkOptions {
  /** As HOST:PORT. They replace the public nodes. */
  bootstrap: string[] | undefined;
  assertAllowed: (url: string) => void;
  log: Log;
  fork?: Fork | undefined;
}

/**
 * Carries connections between homes, over the HyperDHT. The work is done in a process that holds no
 * wallet keys, and that runs only while a party is served or a host is wanted.
 */
export class Links {
  /** By seed. */
  readonly #served = new Map<Hex, Request>();
  readonly #wantedHosts = new Set<Hex>();
  #process: LinkProcess | undefined;
  #restoring: Loop | undefined;
  #isStopped = false;

  constructor(private readonly options: LinkOptions) {}

  /**
   * Carries each admitted connection to 127.0.0.1:port. The same seed gives the same key. Resolves
   * once announced.
   */
  async serve({ seed, secret }: { seed: Hex; secret: Hex }, port: number) {
    if (this.#served.has(seed)) throw new HongbaoError('already-exists', 'That party is running.');
    const request: Request = { do: 'serve', seed, secret, port };
    this.#served.set(seed, request);
    const stop = async () => {
      if (this.#served.get(seed) !== request) return;
      this.#served.delete(seed);
      await this.#release({ do: 'unserve', seed });
    };
    try {
      const key: Hex = keySchema.parse(await this.#ask(request));
      return { key, stop };
    } catch (error) {
      await stop();
      throw error;
    }
  }

  /**
   * Resolves, once the host has answered, to a loopback port whose every connection is carried to
   * it. Call it before each connection: it is cheap, and the port can change.
   */
  async reach({ key, secret }: PartyInvite): Promise<number> {
    this.#wantedHosts.add(key);
    try {
      return portSchema.parse(await this.#ask({ do: 'reach', key, secret }));
    } catch (error) {
      throw this.#wantedHosts.has(key) ? error : new HongbaoError('cancelled', 'Cancelled.');
    }
  }

  /** Stops carrying connections to that host. */
  async forget(key: Hex): Promise<void> {
    if (this.#wantedHosts.delete(key)) await this.#release({ do: 'forget', key });
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#served.clear();
    this.#wantedHosts.clear();
    await Promise.all([this.#restoring?.stop(), this.#endProcess()]);
  }

  async #ask(request: Request): Promise<unknown> {
    if (this.#isStopped) throw new HongbaoError('cancelled', 'Hongbao is closing.');
    try {
      return await (this.#process ??= this.#startProcess()).ask(request);
    } catch (error) {
      if (error instanceof LinkError) {
        const { trouble, detail } = error;
        this.options.log('warn', 'link-failed', { request: request.do, trouble, detail });
      }
      throw error;
    }
  }

  async #release(request: Request): Promise<void> {
    if (this.#served.size + this.#wantedHosts.size === 0) await this.#endProcess();
    // It fails only if the process has ended, which releases everything.
    else await this.#process?.ask(request).catch(() => undefined);
  }

  #startProcess(): LinkProcess {
    const { bootstrap, assertAllowed, log, fork = forkNode } = this.options;
    const nodes = bootstrapNodes(bootstrap);
    for (const node of nodes) assertAllowed(`udp://${node}`);
    const started = new LinkProcess(fork, nodes);
    void started.ended.then(() => {
      if (this.#process !== started) return;
      this.#process = undefined;
      log('warn', 'link-crashed');
      this.#restore();
    });
    return started;
  }

  async #endProcess(): Promise<void> {
    const ending = this.#process;
    this.#process = undefined;
    await ending?.stop();
  }

  /** Hosts are not dialled again here: their callers come back to `reach`. */
  #restore(): void {
    void this.#restoring?.stop();
    let hasPaused = false;
    const serveAgain = async () => {
      if (!hasPaused) {
        hasPaused = true;
        return RESTART_PAUSE_MS;
      }
      for (const request of this.#served.values()) await this.#ask(request);
      return 'done';
    };
    // `#ask` has logged it.
    this.#restoring = new Loop(serveAgain, () => undefined);
  }
}
