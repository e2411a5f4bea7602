import { resolve } from 'node:path';
import { HongbaoError } from '#shared/errors';
import type { Approver } from '../signing/approver';
import { defaultDataFolder } from '../storage/data-folder';
import { CleanUps } from '../support/clean-ups';
import { Passwords } from './passwords';
import type { SharedFlags } from './program';
import { Terminal } from './terminal';
import { terminalApprover } from './terminal-approver';

/** What every command is given: the shared flags, and the ways to talk to its user. */
export class CommandContext {
  readonly dataFolder: string;
  readonly terminal: Terminal;
  readonly passwords: Passwords;
  readonly approver: Approver;
  readonly #interrupt = new AbortController();
  readonly #cleanUps = new CleanUps();

  private constructor(readonly flags: SharedFlags) {
    this.dataFolder = resolve(flags.datadir ?? defaultDataFolder());
    this.terminal = new Terminal({ json: flags.json ?? false, signal: this.signal });
    this.passwords = new Passwords(this.terminal, flags.password);
    this.approver = terminalApprover(this.terminal, this.passwords, { yes: flags.yes ?? false });
  }

  /** Runs a command, then undoes what it started, however it ended. */
  static async run(flags: SharedFlags, command: (context: CommandContext) => Promise<void>) {
    const context = new CommandContext(flags);
    const interrupt = () => context.#interrupt.abort(new HongbaoError('cancelled', 'Interrupted.'));
    // `once`, so that a second Ctrl-C ends a command that is slow to stop.
    process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
    try {
      await command(context);
    } finally {
      context.terminal.close();
      await context.#cleanUps.run();
      process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    }
  }

  /** Aborts on Ctrl-C. */
  get signal(): AbortSignal {
    return this.#interrupt.signal;
  }

  defer(cleanUp: () => unknown): void {
    this.#cleanUps.add(cleanUp);
  }
}
