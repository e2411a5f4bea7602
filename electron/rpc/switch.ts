import { join } from 'node:path';
import { toFailure } from '#shared/errors';
import type { SignerView } from '#shared/ipc/signer';
import { CLEF_PORT, WALLET_PORT, type SignerSettings } from '#shared/signer';
import { signerSettingsSchema } from '#shared/signer-schema';
import type { AuditLog } from '../audit/audit-log';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';
import { Emitter } from '../support/emitter';
import { Queue } from '../support/queue';
import type { Desk } from './desk';
import { openEndpoints, type Endpoints } from './endpoints';
import { Selectors } from './selectors';
import { ownIpcPath } from './transport/ipc';

const INITIAL: SignerSettings = {
  on: false,
  advanced: false,
  origins: [],
  http: false,
  httpPort: CLEF_PORT,
  wallet: false,
  walletPort: WALLET_PORT,
};

/** What decides which sockets are open. The other settings take effect without reopening them. */
const layoutOf = ({ on, http, httpPort, wallet, walletPort }: SignerSettings) =>
  [on, http && httpPort, wallet && walletPort].join();

/** Keeps the app's endpoints as its settings say. */
export class SignerSwitch {
  readonly changed = new Emitter();
  readonly #file: SettingsFile<typeof signerSettingsSchema>;
  readonly #changes = new Queue();
  #settings = INITIAL;
  #endpoints?: Endpoints | undefined;
  #problem?: string | undefined;

  constructor(
    private readonly folder: string,
    private readonly desk: Omit<Desk, 'selectors' | 'isAdvanced'>,
    private readonly audit: AuditLog,
  ) {
    const format = new StoredFormat(1, signerSettingsSchema);
    this.#file = new SettingsFile(join(folder, 'settings.json'), format, INITIAL);
  }

  view(): Omit<SignerView, 'notices'> {
    return {
      settings: this.#settings,
      addresses: this.#endpoints?.addresses ?? {},
      permissions: this.#endpoints?.permissions.all() ?? [],
      problem: this.#problem,
    };
  }

  start(): Promise<void> {
    return this.#changes.run(() => this.#apply());
  }

  change(change: Partial<SignerSettings>): Promise<void> {
    return this.#changes.run(async () => {
      await this.#file.update((stored) => ({ ...stored, ...change }));
      await this.#apply();
    });
  }

  revoke(origin: string | null): void {
    this.#endpoints?.permissions.revoke(origin);
  }

  stop(): Promise<void> {
    return this.#changes.run(() => this.#close());
  }

  async #apply(): Promise<void> {
    const before = this.#settings;
    this.#problem = undefined;
    try {
      const settings = (this.#settings = await this.#file.read());
      for (const origin of before.origins)
        if (!settings.origins.includes(origin)) this.revoke(origin);
      if (layoutOf(settings) !== layoutOf(before)) await this.#close();
      if (settings.on) this.#endpoints ??= await this.#open(settings);
    } catch (error) {
      this.#problem = toFailure(error).message;
    }
    this.changed.emit();
  }

  async #open({ http, httpPort, wallet, walletPort }: SignerSettings): Promise<Endpoints> {
    const selectors = await Selectors.open(join(this.folder, '4byte-custom.json'));
    const loopback = { host: 'localhost', vhosts: ['localhost'] };
    const endpoints = await openEndpoints(
      { ...this.desk, selectors, isAdvanced: () => this.#settings.advanced },
      {
        audit: this.audit,
        ipcPath: ownIpcPath(this.folder),
        http: http ? { ...loopback, port: httpPort, origins: () => [] } : undefined,
        wallet: wallet
          ? { ...loopback, port: walletPort, origins: () => this.#settings.origins }
          : undefined,
      },
    );
    endpoints.permissions.changed.subscribe(() => this.changed.emit());
    return endpoints;
  }

  async #close(): Promise<void> {
    await this.#endpoints?.close();
    this.#endpoints = undefined;
  }
}
