import { HongbaoError } from '#shared/errors';
import { decodeText } from '#shared/text';
import { readLimited } from '../storage/files';
import type { Terminal } from './terminal';

const MAX_FILE_BYTES = 64 * 1024;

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

  /** The password to encrypt with: line 2, or line 1 when there is no other. */
  async fresh(question = 'Password: '): Promise<string> {
    const lines = await this.#fileLines();
    if (lines) return lines[1] || (lines[0] ?? '');

    const password = await this.#type(question);
    if (password !== (await this.#type('Repeat password: '))) {
      throw new HongbaoError('invalid-input', 'Passwords do not match.');
    }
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
