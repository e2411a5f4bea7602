import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { parseExactJson } from '#shared/exact-json';
import { JsonSplitter } from '../../rpc/json-splitter';
import { MAX_DEPTH } from '../../rpc/limits';
import { untilAborted } from '../../support/abort';

const replySchema = z.object({
  id: z.bigint(),
  method: z.undefined().optional(),
  result: z.unknown().optional(),
  error: z.object({ message: z.string() }).nullish(),
});
type Reply = z.output<typeof replySchema>;

type Responder = (text: string) => Promise<string | undefined>;

/** JSON-RPC both ways over stdin and stdout, a line to each message. */
export class StdioChannel {
  readonly #ended = new AbortController();
  readonly #waiting = new Map<bigint, (reply: Reply) => void>();
  #lastId = 0;

  /** `respond` answers the UI's own calls. */
  constructor(private readonly respond: Responder) {
    const splitter = new JsonSplitter();
    process.stdin.on('data', (chunk) => {
      try {
        for (const text of splitter.split(chunk)) this.#receive(text);
      } catch (cause) {
        this.#ended.abort(
          new HongbaoError('invalid-input', 'The UI sent what is not JSON-RPC.', { cause }),
        );
      }
    });
    process.stdin.on('end', () => this.close());
    process.stdout.on('error', () => this.close());
  }

  /** Aborts when the UI has gone, or has stopped making sense. */
  get ended(): AbortSignal {
    return this.#ended.signal;
  }

  notify(method: string, parameter: object): void {
    this.#send(JSON.stringify({ jsonrpc: '2.0', method, params: [parameter] }));
  }

  async call<T>(method: string, parameter: object, schema: z.ZodType<T>, signal: AbortSignal) {
    const id = ++this.#lastId;
    const replied = new Promise<Reply>((resolve) => this.#waiting.set(BigInt(id), resolve));
    this.#send(JSON.stringify({ jsonrpc: '2.0', id, method, params: [parameter] }));
    const { result, error } = await untilAborted(untilAborted(replied, this.ended), signal).finally(
      () => this.#waiting.delete(BigInt(id)),
    );
    const answer = schema.safeParse(result);
    if (answer.success && !error) return answer.data;
    const why = error?.message ?? 'its answer has the wrong form';
    throw new HongbaoError('internal', `The UI failed at ${method}: ${why}.`);
  }

  close(): void {
    this.#ended.abort(new HongbaoError('cancelled', 'The UI has gone.'));
    process.stdin.destroy();
  }

  #receive(text: string): void {
    const message = parseExactJson(text, { what: 'The message', maxDepth: MAX_DEPTH });
    const reply = replySchema.safeParse(message).data;
    if (reply) this.#waiting.get(reply.id)?.(reply);
    else void this.respond(text).then((answer) => answer && this.#send(answer));
  }

  #send(line: string): void {
    if (process.stdout.writable) process.stdout.write(`${line}\n`);
  }
}
