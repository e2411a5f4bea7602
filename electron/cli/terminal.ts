import { createInterface, type Interface } from 'node:readline';
import { Writable } from 'node:stream';
import { visible } from '#shared/text';
import { untilAborted } from '../support/abort';

const asJson = (_key: string, value: unknown) =>
  typeof value === 'bigint' ? value.toString() : value;

/** Results go to stdout, and everything said along the way to stderr. */
export class Terminal {
  readonly signal: AbortSignal;
  readonly #json: boolean;
  #input?: { reader: Interface; lines: AsyncIterator<string, undefined> };
  #nextLine?: Promise<IteratorResult<string, undefined>> | undefined;
  #muted = false;

  constructor({ json, signal }: { json: boolean; signal: AbortSignal }) {
    this.#json = json;
    this.signal = signal;
  }

  /** Each argument is one line. Control characters in it are shown, not obeyed. */
  say(...lines: string[]): void {
    process.stderr.write(asText(lines));
  }

  /** The command's one result: `value` under `--json`, otherwise `lines`. */
  result(value: unknown, lines: string[]): void {
    process.stdout.write(this.#json ? `${JSON.stringify(value, asJson)}\n` : asText(lines));
  }

  /** One line from the keyboard or a pipe; nothing once the input has ended. */
  async ask(
    question: string,
    { hidden = false, signal = this.signal } = {},
  ): Promise<string | undefined> {
    const { reader, lines } = (this.#input ??= this.#openInput());
    if (reader.terminal) {
      reader.setPrompt(question);
      reader.prompt();
    } else {
      process.stderr.write(question);
    }
    this.#muted = hidden;
    try {
      // Kept across a withdrawn question, which would otherwise swallow the next answer.
      const { value } = await untilAborted((this.#nextLine ??= lines.next()), signal);
      this.#nextLine = undefined;
      return value;
    } finally {
      this.#muted = false;
      if (hidden || !reader.terminal) process.stderr.write('\n');
    }
  }

  close(): void {
    this.#input?.reader.close();
  }

  #openInput() {
    const output = new Writable({
      write: (chunk: Buffer, _encoding, done) => {
        if (!this.#muted) process.stderr.write(chunk);
        done();
      },
    });
    const terminal = process.stdin.isTTY;
    const reader = createInterface({ input: process.stdin, output, terminal, historySize: 0 });
    reader.on('SIGINT', () => process.kill(process.pid, 'SIGINT'));
    const lines: AsyncIterator<string, undefined> = reader[Symbol.asyncIterator]();
    return { reader, lines };
  }
}

function asText(lines: string[]): string {
  return lines.map((line) => `${visible(line)}\n`).join('');
}
