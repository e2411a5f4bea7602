import { join } from 'node:path';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { SecretsView } from '#shared/ipc/signer';
import { visible } from '#shared/text';
import type { AuditLog } from '../audit/audit-log';
import { Trail } from '../audit/trail';
import { requireApproval, type Approver } from '../signing/approver';
import { code } from '../signing/describe/facts';
import { SettingsFile } from '../storage/settings-file';
import { StoredFormat } from '../storage/stored-format';
import { Emitter } from '../support/emitter';
import { Queue } from '../support/queue';
import type { VaultKeeper } from '../vault/keeper';
import { Rules } from './rules';
import { readRulesFile, type RulesFile } from './rules-file';
import type { RuleNotices } from './ruleset';

const schema = z.object({ path: z.string().optional(), on: z.boolean() });

interface Parts {
  keeper: VaultKeeper;
  approver: Approver;
  audit: AuditLog;
  notices: RuleNotices;
}

/** The rules file that the user chose in the app. Only attesting it switches it on. */
export class ChosenRules {
  readonly changed = new Emitter();
  readonly #file: SettingsFile<typeof schema>;
  readonly #changes = new Queue();
  #rules?: Rules | undefined;

  constructor(
    folder: string,
    private readonly parts: Parts,
  ) {
    this.#file = new SettingsFile(join(folder, 'rules.json'), new StoredFormat(1, schema), {
      on: false,
    });
  }

  /** Nothing while they are switched off, or the vault is closed. */
  get rules(): Rules | undefined {
    return this.#rules;
  }

  /** Call it when the vault has opened or closed. */
  refresh(): Promise<void> {
    return this.#changes.run(async () => {
      const { path, on } = await this.#file.read();
      const { vault } = this.parts.keeper;
      const wanted = on && vault ? path : undefined;
      if (wanted !== this.#rules?.path) {
        void this.#rules?.close();
        this.#rules = wanted && vault ? new Rules(wanted, vault, this.parts.notices) : undefined;
      }
      this.changed.emit();
    });
  }

  async status(): Promise<SecretsView['rules']> {
    if (this.#rules) return { ...(await this.#rules.status()), isSwitchedOn: true };
    const { path, on } = await this.#file.read();
    const offBecause = on ? 'The vault is locked.' : 'Read and attest them to switch them on.';
    return path === undefined ? null : { path, offBecause, isSwitchedOn: on };
  }

  async choose(path: string): Promise<void> {
    await readRulesFile(path);
    await this.#set({ path, on: false });
  }

  async read(): Promise<RulesFile & { path: string }> {
    const { path } = await this.#file.read();
    if (path === undefined) throw new HongbaoError('not-found', 'Choose a rules file first.');
    return { path, ...(await readRulesFile(path)) };
  }

  /** Attested rules can approve anything, so the main window's word is not enough for this. */
  async attest(seen: string): Promise<void> {
    const { keeper, approver, audit } = this.parts;
    const vault = keeper.requireVault();
    const { path, sha256 } = await this.read();
    if (sha256 !== seen) {
      throw new HongbaoError(
        'invalid-input',
        'The file has changed since you opened it. Read it again.',
      );
    }
    const trail = new Trail(audit, 'attest rules');
    trail.note({ details: { sha256 } });
    const subject = {
      title: 'Let these rules answer for you',
      summary:
        'They will decide other programs’ requests until the file changes or you switch them off.',
      facts: [code('File', visible(path)), code('SHA-256', sha256)],
      warnings: [
        'What a rule approves is signed without asking you, and that can move your funds.',
      ],
      signedFields: [],
      approveLabel: 'Attest',
    };
    await trail.follow(async () => {
      const prompt = approver.open({ subject });
      await requireApproval(prompt, trail).finally(() => prompt.close());
      await vault.attest(sha256);
      await this.#set({ path, on: true });
    });
  }

  switchOff(): Promise<void> {
    return this.#set({ on: false });
  }

  async close(): Promise<void> {
    await this.#rules?.close();
  }

  async #set(change: z.output<typeof schema>): Promise<void> {
    await this.#file.update((stored) => ({ ...stored, ...change }));
    await this.refresh();
  }
}
