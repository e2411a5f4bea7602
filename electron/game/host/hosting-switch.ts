import { join } from 'node:path';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { hostingSetupSchema, type HostingSetup } from '#shared/game/hosting';
import type { BondsOut, HostingView } from '#shared/ipc/hosting';
import type { Address } from '#shared/primitives';
import type { AccountManager } from '../../accounts/manager';
import type { Chain } from '../../chain/chain';
import type { Outbox } from '../../sending/outbox';
import type { Approver } from '../../signing/approver';
import { SettingsFile } from '../../storage/settings-file';
import { StoredFormat } from '../../storage/stored-format';
import { Emitter } from '../../support/emitter';
import type { Log } from '../../support/log';
import { Queue } from '../../support/queue';
import { sumUp } from './bonds';
import type { Hosting } from './start-hosting';

const schema = z.object({ byNetwork: z.record(z.string(), hostingSetupSchema) });

export function openHostingSetups(dataFolder: string) {
  const path = join(dataFolder, 'hosting.json');
  return new SettingsFile(path, new StoredFormat(1, schema), { byNetwork: {} });
}

export interface HostingSwitchOptions {
  dataFolder: string;
  outbox: Outbox;
  approver: Approver;
  log: Log;
  /** A second view of the key files, which the app's own locking does not reach. */
  openKeys(): AccountManager;
}

export interface Exposure extends BondsOut {
  isHosting: boolean;
  /** The accounts that have a bond out. */
  hostAccounts: Address[];
}

/** Hosting inside the app: on or off, with its last settings remembered for each network. */
export class HostingSwitch {
  readonly changed = new Emitter();
  readonly #setups: SettingsFile<typeof schema>;
  readonly #flips = new Queue();
  #starting?: AbortController;
  #on?: { hosting: Hosting; manager: AccountManager; chain: Chain } | undefined;

  constructor(private readonly options: HostingSwitchOptions) {
    this.#setups = openHostingSetups(options.dataFolder);
  }

  get gameCount(): number {
    return this.#on?.hosting.lobby.gameCount ?? 0;
  }

  /** Over every network and hosting folder, running or left unfinished. Nothing, if there is none. */
  async exposure(): Promise<Exposure | undefined> {
    const { hostingFolder, listHosts, storedBonds } = await import('./hosting-folders');
    const { dataFolder } = this.options;
    const hosts = await Promise.all(
      (await listHosts(dataFolder)).map(async (host) => {
        return { ...host, bonds: await storedBonds(hostingFolder(dataFolder, host)) };
      }),
    );
    const bonded = hosts.filter(({ bonds }) => bonds.length > 0);
    const isHosting = this.#on !== undefined;
    if (!isHosting && bonded.length === 0) return undefined;
    const hostAccounts = [...new Set(bonded.map(({ address }) => address))];
    return { ...sumUp(bonded.flatMap(({ bonds }) => bonds)), isHosting, hostAccounts };
  }

  /** For when the computer is about to quit or sleep. Resolves once the secrets are broadcast. */
  async secureBonds(): Promise<void> {
    await this.#on?.hosting.lobby.secureBonds();
  }

  async view(chain: Chain): Promise<HostingView> {
    const { countUnfinished } = await import('./start-hosting');
    const setup = (await this.#setups.read()).byNetwork[chain.network.id] ?? null;
    const unfinished =
      setup && !this.#on ? await countUnfinished({ ...this.options, ...setup, chain }) : 0;
    const on = this.#on;
    const running = on && {
      invite: on.hosting.invite,
      tables: this.gameCount,
      problems: on.hosting.lobby.problems,
      networkName: on.chain.network.name,
    };
    return { running: running ?? null, setup, unfinished };
  }

  turnOn(chain: Chain, setup: HostingSetup): Promise<void> {
    return this.#flips.run(async () => {
      if (this.#on) throw new HongbaoError('already-exists', 'Hosting is already on.');
      const manager = this.options.openKeys();
      const { signal } = (this.#starting = new AbortController());
      try {
        await manager.start();
        if (!manager.accounts().some(({ account }) => account.address === setup.account.address)) {
          throw new HongbaoError(
            'unsupported',
            'A host signs unattended, so its account must be a key file.',
          );
        }
        await this.#setups.update(({ byNetwork }) => ({
          byNetwork: { ...byNetwork, [chain.network.id]: setup },
        }));
        const listening = { host: setup.publicUrl ? '0.0.0.0' : '127.0.0.1', port: setup.port };
        const { startHosting } = await import('./start-hosting');
        const hosting = await startHosting({
          ...this.options,
          ...setup,
          chain,
          manager,
          listening,
          signal,
        });
        for (const news of [hosting.lobby.tableChanged, hosting.lobby.problemsChanged])
          news.subscribe(() => this.changed.emit());
        this.#on = { hosting, manager, chain };
      } catch (error) {
        await manager.stop();
        throw error;
      }
      this.changed.emit();
    });
  }

  turnOff(): Promise<void> {
    this.#starting?.abort();
    return this.#flips.run(async () => {
      const on = this.#on;
      this.#on = undefined;
      await on?.hosting.stop();
      await on?.manager.stop();
      this.changed.emit();
    });
  }
}
