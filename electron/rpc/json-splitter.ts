import { RPC, RpcError } from './errors';
import { MAX_BODY_BYTES, MAX_DEPTH, MAX_JSON_VALUES } from './limits';

const [SPACE, QUOTE, COMMA, BACKSLASH] = [0x20, 0x22, 0x2c, 0x5c];
const isOpening = (byte: number) => byte === 0x5b || byte === 0x7b;
const isClosing = (byte: number) => byte === 0x5d || byte === 0x7d;

const overLimit = (limit: string) =>
  new RpcError(RPC.invalidRequest, `request is over the limit of ${limit}`, 'limit-exceeded');

export const parseError = () => new RpcError(RPC.parse, 'parse error');

/**
 * Cuts a stream into JSON objects and arrays, which geth's clients send with or without line ends.
 * It refuses one that is too large or too deep before any parser has seen it.
 */
export class JsonSplitter {
  #parts: Buffer[] = [];
  #size = 0;
  #depth = 0;
  #values = 0;
  #inString = false;
  #escaped = false;

  get isMidway(): boolean {
    return this.#depth > 0;
  }

  /** The texts that this chunk completes. After it has thrown, the stream is past saving. */
  *split(chunk: Buffer): Generator<string> {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at] ?? 0;
      if (this.#depth === 0) {
        if (byte <= SPACE) continue;
        if (!isOpening(byte)) throw parseError();
        start = at;
      }
      this.#step(byte);
      if (this.#depth > 0) continue;
      yield Buffer.concat([...this.#parts, chunk.subarray(start, at + 1)]).toString();
      this.#parts = [];
      this.#size = this.#values = 0;
    }
    if (this.#depth > 0) this.#parts.push(chunk.subarray(start));
  }

  #step(byte: number): void {
    if (++this.#size > MAX_BODY_BYTES) throw overLimit('5 MiB');
    if (this.#inString) {
      this.#inString = this.#escaped || byte !== QUOTE;
      this.#escaped = !this.#escaped && byte === BACKSLASH;
    } else if (byte === QUOTE) {
      this.#inString = true;
    } else if (isClosing(byte)) {
      this.#depth--;
    } else if (isOpening(byte) || byte === COMMA) {
      if (++this.#values > MAX_JSON_VALUES) throw overLimit(`${MAX_JSON_VALUES} values`);
      if (byte !== COMMA && ++this.#depth > MAX_DEPTH) {
        throw overLimit(`${MAX_DEPTH} levels of nesting`);
      }
    }
  }
}
