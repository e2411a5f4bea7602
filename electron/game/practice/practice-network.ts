import { rm, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HongbaoError } from '#shared/errors';
import { FAUCET_GRANT } from '#shared/practice';
import type { Address } from '#shared/primitives';
import type { Chain } from '../../chain/chain';
import { Token } from '../../chain/contracts/token';
import { tryFileLock } from '../../storage/file-lock';
import { StoredFormat } from '../../storage/stored-format';
import type { Log } from '../../support/log';
import { Queue } from '../../support/queue';
import { RequestSocket } from '../../support/request-socket';
import { practiceAccounts, type PracticeAccounts } from './practice-accounts';
import { sendAs } from './genesis';
import {
  endpointsSchema,
  startPracticeHost,
  type Endpoints,
  type PracticeHost,
} from './practice-host';

const RETRY_MS = 100;
const PATIENCE_MS = 60_000;

const format = new StoredFormat(1, endpointsSchema);

/**
 * A data folder's practice network. The first process to need it runs it and the others join it;
 * when that process ends, the next one to need it takes over.
 */
export class PracticeNetwork {
  readonly #changes = new Queue();
  readonly #endpointsFile: string;
  readonly #accounts: PracticeAccounts;
  #own?: { host: PracticeHost; lock: FileHandle } | undefined;
  #stopped = false;

  constructor(
    private readonly folder: string,
    private readonly log: Log,
  ) {
    this.#endpointsFile = join(folder, 'running.json');
    this.#accounts = practiceAccounts(folder);
  }

  /** Where it is now, after starting it if need be. Ask again for every new connection. */
  endpoints(): Promise<Endpoints> {
    return this.#changes.run(async () => {
      for (let waited = 0; waited < PATIENCE_MS && !this.#stopped; waited += RETRY_MS) {
        const endpoints = this.#own?.host.endpoints ?? (await this.#runOrJoin());
        if (endpoints) return endpoints;
        await sleep(RETRY_MS);
      }
      throw new HongbaoError('network-unreachable', 'The practice network is not running.');
    });
  }

  /** Sends play money in two ordinary transactions. */
  async fund(chain: Chain, address: Address): Promise<void> {
    const token = new Token(chain, (await this.endpoints()).deployment.token);
    const grants = [
      { to: address, value: FAUCET_GRANT.eth },
      token.transfer(address, FAUCET_GRANT.pkt),
    ];
    await sendAs(chain, this.#accounts, this.#accounts.faucet.address, grants);
  }

  /** Sends play ETH alone, as the wallet's gas key needs. Nobody is asked to approve it. */
  giveGas(chain: Chain, address: Address): Promise<void> {
    const grant = { to: address, value: FAUCET_GRANT.eth };
    return sendAs(chain, this.#accounts, this.#accounts.faucet.address, [grant]);
  }

  /** What to call the network's own accounts. */
  names(): Record<Address, string> {
    const { bots, host, faucet } = this.#accounts;
    const botNames = bots.map(({ address, name }) => [address, name] as const);
    return {
      ...Object.fromEntries(botNames),
      [host.address]: 'Practice host',
      [faucet.address]: 'Faucet',
    };
  }

  stop(): Promise<void> {
    this.#stopped = true;
    this.#accounts.sender.outbox.watcher.stop();
    return this.#changes.run(() => this.#release());
  }

  async #runOrJoin(): Promise<Endpoints | undefined> {
    const lock = await tryFileLock(join(this.folder, 'lock'));
    if (!lock) {
      const running = await format.read(this.#endpointsFile);
      // The file outlives a process that was killed, and the lock does too for a moment.
      return running && (await answers(running.hostUrl)) ? running : undefined;
    }
    try {
      await rm(this.#endpointsFile, { force: true });
      const host = await startPracticeHost(this.folder, lock.fd, this.#accounts, this.log);
      this.#own = { host, lock };
      void host.exited
        .then(() => this.#changes.run(() => this.#release(host)))
        .catch(() => undefined);
      await format.write(this.#endpointsFile, host.endpoints);
      return host.endpoints;
    } catch (error) {
      await (this.#own ? this.#release() : lock.close());
      throw error;
    }
  }

  async #release(only?: PracticeHost): Promise<void> {
    const own = this.#own;
    if (!own || (only && only !== own.host)) return;
    this.#own = undefined;
    await rm(this.#endpointsFile, { force: true });
    await own.host.stop().finally(() => own.lock.close());
  }
}

async function answers(hostUrl: string): Promise<boolean> {
  const socket = await RequestSocket.open(hostUrl, 1).catch(() => undefined);
  socket?.close();
  return socket !== undefined;
}
