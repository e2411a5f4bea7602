import { HongbaoError, hasCode } from '#shared/errors';
import { passwordAdvice } from '#shared/keys/password';
import { decodeText } from '#shared/text';
import { readLimited } from '../storage/files';
import type { Terminal } from './terminal';

const MAX_FILE_BYTES = 64 * 1024;
const MAX_TRIES = 3;

/** Passwords from `--password FILE`, or else typed unseen. Never from the command line itself. */
export class Passwords {
  #lines?: Promise<string[]>;

  constructor(
    private readonly terminal: Terminal,
    private readonly file: string | undefined,
  ) {}

  /** Asking again is pointless when the answer comes from a file. */
  get canRetry(): boolean {
    return this.file === undefined;
  }

  /** The password that opens something: line 1. */
  async existing(question = 'Password: ', signal?: AbortSignal): Promise<string> {
    return (await this.#fileLines())?.[0] ?? this.#type(question, signal);
  }

  /** Gives `attempt` the existing password, and as geth does allows three tries at the keyboard. */
  async opening<T>(what: string, attempt: (password: string) => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      if (this.canRetry) this.terminal.say(`Unlocking ${what} | Attempt ${tries}/${MAX_TRIES}`);
      try {
        return await attempt(await this.existing());
      } catch (error) {
        if (!this.canRetry || tries === MAX_TRIES || !hasCode(error, 'wrong-password')) throw error;
        this.terminal.say(error.message);
      }
    }
  }

  /** The password for something that had none: line 1, as in geth. */
  async first(introduction: string): Promise<string> {
    return (await this.#fileLines())?.[0] ?? this.#typeTwice(introduction);
  }

  /** The password to encrypt with: line 2, or line 1 when there is no other. */
  async fresh(introduction: string): Promise<string> {
    return (await this.replacement()) ?? this.first(introduction);
  }

  /** Line 2, if there is one. */
  async replacement(): Promise<string | undefined> {
    return (await this.#fileLines())?.[1] || undefined;
  }

  /** Every line, for what may have several passwords. At the keyboard, one. */
  async all(question: string): Promise<string[]> {
    const lines = await this.#fileLines();
    if (!lines) return [await this.#type(question)];
    // The line end that closes the file starts no further password.
    return lines.length > 1 && lines.at(-1) === '' ? lines.slice(0, -1) : lines;
  }

  async #typeTwice(introduction: string): Promise<string> {
    this.terminal.say(introduction);
    const password = await this.#type('Password: ');
    if (password !== (await this.#type('Repeat password: '))) {
      throw new HongbaoError('invalid-input', 'Passwords do not match.');
    }
    const advice = passwordAdvice(password);
    if (advice) this.terminal.say(advice);
    return password;
  }

  /** Read once, because the file may be a pipe. */
  #fileLines(): Promise<string[]> | undefined {
    if (this.file === undefined) return undefined;
    return (this.#lines ??= readLimited(this.file, MAX_FILE_BYTES).then((bytes) =>
      decodeText(bytes, 'The password file').split(/\r\n|\r|\n/),
    ));
  }

  async #type(question: string, signal?: AbortSignal): Promise<string> {
    const password = await this.terminal.ask(question, { hidden: true, signal });
    if (password !== undefined) return password;
    throw new HongbaoError('cancelled', 'No password was given. Type one, or use --password FILE.');
  }
}
