import { HongbaoError } from '#shared/errors';
import type { Vault } from '../vault/vault';
import { HOOKS, type Hook, type Report } from './job';
import type { RuleRunner } from './runner';

/** Where a rule's console goes, and whatever its author should hear of. */
export type RuleNotices = (level: 'info' | 'error', text: string) => void;

export type Verdict = 'approve' | 'reject' | 'ask';

/** A rule could not do its job, so the request is refused. The message is fit for the caller. */
export class RuleFailure extends HongbaoError {
  constructor(hook: Hook, { ending, text = '' }: Report) {
    super('limit-exceeded', `The rule ${hook} failed${ending === 'stopped' ? `: ${text}` : '.'}`);
  }
}

export interface RulesetParts {
  source: string;
  vault: Vault;
  runner: RuleRunner;
  notices: RuleNotices;
}

/** One attested rules file that is known to load. */
export class Ruleset {
  private constructor(
    private readonly parts: RulesetParts,
    private readonly functions: string[],
  ) {}

  /** Gives the reason instead, if the file does not load. What it stores meanwhile is dropped. */
  static async load(parts: RulesetParts): Promise<Ruleset | string> {
    const { source, vault, runner, notices } = parts;
    const { ending, text = '' } = await vault.ruleStorage.transact(async (storage) => ({
      ...(await runner.run({ source, storage })),
      changes: new Map<string, string>(),
    }));
    if (ending !== 'returned') return text;
    const functions = text.split(',');
    for (const name of new Set(functions)) {
      if (/^([Aa]pprove|[Oo]n|Show)[A-Z]/.test(name) && !HOOKS.some((hook) => hook === name)) {
        notices('error', `The rules define ${name}, which is no hook: ${HOOKS.join(', ')} are.`);
      }
    }
    return new Ruleset(parts, functions);
  }

  /** As in Clef, a rule that throws leaves the request to the user. One that hits a limit refuses it. */
  async decide(hook: Hook, request: object): Promise<Verdict> {
    // The manual's own example reads `metadata`, though Clef sends `meta`.
    const report = await this.#call(
      hook,
      'meta' in request ? { ...request, metadata: request.meta } : request,
    );
    if (report?.ending === 'stopped') throw new RuleFailure(hook, report);
    if (report?.ending !== 'returned' || report.text === undefined) return 'ask';
    if (report.text === 'Approve') return 'approve';
    if (report.text === 'Reject') return 'reject';
    const neither = 'which is neither "Approve" nor "Reject", so you are asked';
    this.parts.notices('info', `${hook} returned "${report.text}", ${neither}.`);
    return 'ask';
  }

  /** Throws unless the hook ran to its end and what it stored is on the disk. */
  async tell(hook: Hook, event: object): Promise<void> {
    const report = await this.#call(hook, event);
    if (report && report.ending !== 'returned') {
      throw new RuleFailure(hook, report);
    }
  }

  async #call(hook: Hook, argument: object): Promise<Report | undefined> {
    if (!this.functions.includes(hook)) return undefined;
    const { source, vault, runner, notices } = this.parts;
    const call = { hook, json: JSON.stringify(argument) };
    const report = await vault.ruleStorage.transact((storage) =>
      runner.run({ source, storage, call }),
    );
    for (const line of report.printed) notices('info', `${hook} says: ${line}`);
    if (report.ending !== 'returned') notices('error', `${hook} failed: ${report.text ?? ''}`);
    return report;
  }
}
