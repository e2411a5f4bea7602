import { builtFile } from '../support/built-files';
import type { Child, Fork } from './fork';
import { LinkError, answerSchema, type Answer, type Request } from './messages';

/** Time to tell guests and the DHT that we are leaving. */
const LEAVING_MS = 3000;

/** Ours may hold passwords and API keys. Windows has no sockets without `SystemRoot`. */
function bareEnvironment(): Record<string, string> {
  const { SystemRoot } = process.env;
  // Never empty, which Electron takes to mean all of ours.
  return { NODE_ENV: 'production', ...(SystemRoot && { SystemRoot }) };
}

/** One run of the process that talks to the DHT. */
export class LinkProcess {
  readonly ended: Promise<void>;
  readonly #child: Child;
  readonly #waiting = new Map<number, (answer: Answer) => void>();
  #lastId = 0;

  constructor(fork: Fork, bootstrap: string[]) {
    let onExit!: () => void;
    this.ended = new Promise((resolve) => (onExit = resolve));
    const onMessage = (message: unknown) => {
      const answer = answerSchema.safeParse(message).data;
      if (answer) this.#waiting.get(answer.id)?.(answer);
    };
    this.#child = fork(builtFile('main/link.cjs'), { env: bareEnvironment(), onMessage, onExit });
    this.#send({ do: 'join', bootstrap });
    void this.ended.then(() => {
      for (const [id, answer] of this.#waiting) answer({ id, trouble: 'broken', detail: 'ENDED' });
    });
  }

  async ask(request: Request): Promise<unknown> {
    const id = this.#send(request);
    const { result, trouble, detail } = await new Promise<Answer>((resolve) => {
      this.#waiting.set(id, resolve);
    });
    this.#waiting.delete(id);
    if (trouble) throw new LinkError(trouble, detail);
    return result;
  }

  async stop(): Promise<void> {
    this.#send({ do: 'leave' });
    const timer = setTimeout(() => this.#child.kill(), LEAVING_MS);
    await this.ended;
    clearTimeout(timer);
  }

  #send(request: Request): number {
    const id = ++this.#lastId;
    this.#child.send({ id, request });
    return id;
  }
}
