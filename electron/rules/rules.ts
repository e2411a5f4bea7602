import { join } from 'node:path';
import { toFailure } from '#shared/errors';
import type { RulesStatus } from '#shared/signer';
import { withFileLock } from '../storage/file-lock';
import { Queue } from '../support/queue';
import type { Vault } from '../vault/vault';
import { readRulesFile, type RulesFile } from './rules-file';
import { RuleRunner } from './runner';
import { Ruleset, type RuleNotices } from './ruleset';

const RETRY_MS = 15_000;

/** Outlasts another process's wait for a device, so that no payment goes uncounted meanwhile. */
const SPENDING_PATIENCE_MS = 10 * 60_000;

/** The rules file at one path. It is read and hashed anew for every request. */
export class Rules {
  readonly #runner = new RuleRunner();
  readonly #spending = new Queue();
  #loaded?: { sha256: string; ruleset: Promise<Ruleset | string> } | undefined;
  #lastReported?: string | undefined;
  #isClosed = false;

  constructor(
    readonly path: string,
    private readonly vault: Vault,
    private readonly notices: RuleNotices,
  ) {}

  async status(): Promise<RulesStatus> {
    const ruleset = await this.#examine();
    return { path: this.path, offBecause: typeof ruleset === 'string' ? ruleset : undefined };
  }

  /** Nothing while the rules are off. The user is told why, once for each reason. */
  async inForce(): Promise<Ruleset | undefined> {
    if (this.#isClosed) return undefined;
    const ruleset = await this.#examine();
    const reason = typeof ruleset === 'string' ? ruleset : undefined;
    if (reason && reason !== this.#lastReported) this.notices('error', `Rules are off. ${reason}`);
    this.#lastReported = reason;
    return typeof ruleset === 'string' ? undefined : ruleset;
  }

  /**
   * Rules approve spending in one hook and count it in another. Nothing else on this vault, in any
   * process, runs between the two, so requests cannot pass a limit together.
   */
  exclusively<T>(task: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const lock = join(this.vault.folder, '.spending.lock');
    return this.#spending.run(() => withFileLock(lock, task, SPENDING_PATIENCE_MS), signal);
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#runner.close();
  }

  /** Gives the reason instead, if the rules are off. */
  async #examine(): Promise<Ruleset | string> {
    let file: RulesFile;
    let attested: string | undefined;
    try {
      [file, attested] = await Promise.all([readRulesFile(this.path), this.vault.attested()]);
    } catch (error) {
      return toFailure(error).message;
    }
    const { sha256 } = file;
    if (sha256 !== attested) {
      const why = attested
        ? 'has changed, or is not the file that was attested'
        : 'is not attested';
      return `${this.path} ${why}. Its SHA-256 is ${sha256}.`;
    }
    const ruleset = await this.#load(file);
    if (typeof ruleset !== 'string') return ruleset;
    return `${this.path} does not load: ${ruleset}`;
  }

  #load({ source, sha256 }: RulesFile): Promise<Ruleset | string> {
    if (this.#loaded?.sha256 !== sha256) {
      const parts = { source, vault: this.vault, runner: this.#runner, notices: this.notices };
      const ruleset = Ruleset.load(parts).catch((error: unknown) => toFailure(error).message);
      this.#loaded = { sha256, ruleset };
      // The fault may have been a busy computer's rather than the file's.
      void ruleset.then((result) => {
        if (typeof result !== 'string') return;
        setTimeout(() => (this.#loaded = undefined), RETRY_MS).unref();
      });
    }
    return this.#loaded.ruleset;
  }
}
