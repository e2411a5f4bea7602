import { join } from 'node:path';
import * as z from 'zod';
import { HongbaoError, toFailure } from '#shared/errors';
import type { HostedEnding } from '#shared/game/ending';
import { hostingSetupSchema, type HostingSetup } from '#shared/game/hosting';
import { DEFAULT_PORT, DEFAULT_TABLE_PLAN } from '#shared/game/hosting-defaults';
import type { BondsOut, HostIdentity, HostingAlarms, HostingView } from '#shared/ipc/hosting';
import type { Network } from '#shared/network';
import type { AccountManager } from '../../accounts/manager';
import type { Chain } from '../../chain/chain';
import type { Outbox } from '../../sending/outbox';
import type { Approver } from '../../signing/approver';
import { SettingsFile } from '../../storage/settings-file';
import { StoredFormat } from '../../storage/stored-format';
import { untilAborted } from '../../support/abort';
import { Emitter, type Unsubscribe } from '../../support/emitter';
import type { Log } from '../../support/log';
import { Queue } from '../../support/queue';
import { sumUp } from './bonds';
import type { Host } from './host';
import type { Hosting } from './start-hosting';

const HEALTH_PATIENCE_MS = 2000;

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
  manager: AccountManager;
}

/** The bonds that rest on this process. Those that another is hosting are not among them. */
export interface Exposure {
  /** Nothing while hosting is off. */
  running: BondsOut | undefined;
  unfinished: BondsOut[];
}

/** Hosting inside the app: on or off, with its last settings remembered for each network. */
export class HostingSwitch {
  readonly changed = new Emitter();
  readonly ended = new Emitter<HostedEnding>();
  readonly #setups: SettingsFile<typeof schema>;
  readonly #flips = new Queue();
  readonly #alongside = new Set<Host>();
  #starting?: AbortController;
  #on?: { hosting: Hosting; chain: Chain } | undefined;

  constructor(private readonly options: HostingSwitchOptions) {
    this.#setups = openHostingSetups(options.dataFolder);
  }

  get #running(): Host[] {
    return [...this.#alongside, ...(this.#on ? [this.#on.hosting] : [])];
  }

  async exposure(): Promise<Exposure> {
    const { storedBonds } = await import('./hosting-folders');
    const bonds = await Promise.all(this.#running.map(({ folder }) => storedBonds(folder)));
    const running = bonds.length > 0 ? sumUp(bonds.flat()) : undefined;
    return { running, unfinished: await this.#unfinished() };
  }

  /** For when the computer is about to quit or sleep. Resolves once the secrets are broadcast. */
  async secureBonds(): Promise<void> {
    await Promise.all(this.#running.map(({ lobby }) => lobby.secureBonds()));
  }

  /** Counts a host that is run elsewhere in this process, such as a party's. */
  alongside(host: Host): Unsubscribe {
    const unsubscribe = host.lobby.tableChanged.subscribe(() => this.changed.emit());
    this.#alongside.add(host);
    this.changed.emit();
    return () => {
      unsubscribe();
      this.#alongside.delete(host);
      this.changed.emit();
    };
  }

  async view(chain: Chain): Promise<HostingView> {
    const setup = (await this.#setups.read()).byNetwork[chain.network.id] ?? null;
    const on = this.#on;
    const running = on && {
      ...on.hosting.lobby.bonds,
      invite: on.hosting.invite,
      networkName: on.chain.network.name,
      isFirstEscrow: on.hosting.deployment.escrowVersion === undefined,
      problems: await problemsOf(on.hosting),
    };
    return { running: running ?? null, setup };
  }

  /** Told from the tables on disk, so no change of set-up or network can hide one. */
  async alarms(): Promise<HostingAlarms> {
    const unfinished = await this.#unfinished();
    const hosting = this.#on?.hosting;
    return { unfinished, problems: hosting?.lobby.bonds.games ? await problemsOf(hosting) : [] };
  }

  /** What that host last ran with, as far as it is remembered. Local chains can share an id. */
  async setupToResume({ chainId, escrow, address }: HostIdentity, networks: Network[]) {
    const { byNetwork } = await this.#setups.read();
    const onChain = networks.filter((network) => network.chainId === chainId);
    const network = onChain.find(({ id }) => byNetwork[id]?.escrow === escrow) ?? onChain.at(-1);
    if (!network) {
      const message = `These games are on chain ${chainId}. Add that network under Settings.`;
      throw new HongbaoError('not-found', message);
    }
    const last = byNetwork[network.id] ?? { plan: DEFAULT_TABLE_PLAN, port: DEFAULT_PORT };
    const account =
      'account' in last && last.account.address === address ? last.account : { address };
    return { network, setup: { ...last, account, escrow } };
  }

  turnOn(chain: Chain, setup: HostingSetup): Promise<void> {
    return this.#flips.run(async () => {
      if (this.#on)
        throw new HongbaoError(
          'already-exists',
          'Hosting is already on. Stop it first, under Host.',
        );
      const { signal } = (this.#starting = new AbortController());
      const listening = { host: setup.publicUrl ? '0.0.0.0' : '127.0.0.1', port: setup.port };
      const { startHosting } = await import('./start-hosting');
      const onEnded = (ending: HostedEnding) => this.ended.emit(ending);
      const request = { ...this.options, ...setup, chain, listening, signal, onEnded };
      const hosting = await startHosting(request);
      for (const news of [hosting.lobby.tableChanged, hosting.lobby.problemsChanged])
        news.subscribe(() => this.changed.emit());
      this.#on = { hosting, chain };
      await this.#remember(chain.network, setup);
      this.changed.emit();
    });
  }

  turnOff(): Promise<void> {
    this.#starting?.abort();
    return this.#flips.run(async () => {
      const on = this.#on;
      this.#on = undefined;
      await on?.hosting.stop();
      this.changed.emit();
    });
  }

  /** A full disk must not keep a host from its bonds. */
  async #remember({ id }: Network, setup: HostingSetup): Promise<void> {
    await this.#setups
      .update(({ byNetwork }) => ({ byNetwork: { ...byNetwork, [id]: setup } }))
      .catch((error: unknown) =>
        this.options.log('warn', 'setup-not-stored', { ...toFailure(error) }),
      );
  }

  async #unfinished(): Promise<HostingAlarms['unfinished']> {
    const { hostingFolder, isServed, listHosts, storedBonds } = await import('./hosting-folders');
    const { dataFolder } = this.options;
    const unfinished: HostingAlarms['unfinished'] = [];
    for (const host of await listHosts(dataFolder)) {
      const folder = hostingFolder(dataFolder, host);
      const bonds = await storedBonds(folder);
      if (bonds.length > 0 && !(await isServed(folder))) unfinished.push({ ...sumUp(bonds), host });
    }
    return unfinished;
  }
}

/** A screen does not wait for a node that is slow to answer. */
function problemsOf(hosting: Hosting): Promise<string[]> {
  return untilAborted(hosting.health(), AbortSignal.timeout(HEALTH_PATIENCE_MS)).then(
    ({ problems }) => problems,
    () => hosting.lobby.problems,
  );
}
