import { hexlify, toBigInt } from 'ethers';
import { checksummed } from '../checksum';
import type { Address, Hex } from '../primitives';

export class MalformedError extends Error {
  override readonly name = 'MalformedError';
}

/**
 * Reads canonical RLP one item at a time. General decoders take the whole input or nothing, but a
 * verdict must name the first bad message. Reading only what is asked for also means that nesting
 * in the input never becomes recursion here.
 */
export class RlpCursor {
  #rest: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#rest = bytes;
  }

  get atEnd(): boolean {
    return this.#rest.length === 0;
  }

  /** The next item, header and all, with its content unread. */
  raw(): Uint8Array {
    const before = this.#rest;
    this.#next();
    return before.subarray(0, before.length - this.#rest.length);
  }

  /** Reads a list, all of which `read` must use. */
  list<T>(read: (items: RlpCursor) => T): T {
    const items = this.listContent();
    const value = read(items);
    items.assertEnd();
    return value;
  }

  /** What a list holds, unread. */
  listContent(): RlpCursor {
    const { isList, content } = this.#next();
    if (!isList) throw new MalformedError('expected a list');
    return new RlpCursor(content);
  }

  bytes(length: number): Hex {
    const content = this.#string();
    if (content.length !== length) throw new MalformedError(`expected ${length} bytes`);
    return hexlify(content);
  }

  address(): Address {
    return checksummed(this.bytes(20));
  }

  uint(bits: number): bigint {
    const content = this.#string();
    if (content[0] === 0) throw new MalformedError('an integer has a leading zero');
    if (content.length * 8 > bits) throw new MalformedError(`an integer exceeds ${bits} bits`);
    return toBigInt(content);
  }

  assertEnd(): void {
    if (!this.atEnd) throw new MalformedError('unexpected trailing bytes');
  }

  #string(): Uint8Array {
    const { isList, content } = this.#next();
    if (isList) throw new MalformedError('expected a string');
    return content;
  }

  #next(): { isList: boolean; content: Uint8Array } {
    const prefix = this.#rest[0];
    if (prefix === undefined) throw new MalformedError('an item is missing');
    if (prefix < 0x80) return { isList: false, content: this.#take(1) };

    this.#take(1);
    const isList = prefix >= 0xc0;
    const short = prefix - (isList ? 0xc0 : 0x80);
    const content = this.#take(short <= 55 ? short : this.#longLength(short - 55));
    if (!isList && content.length === 1 && toBigInt(content) < 0x80n) {
      throw new MalformedError('a small byte has a header');
    }
    return { isList, content };
  }

  #longLength(size: number): number {
    const digits = this.#take(size);
    const length = Number(toBigInt(digits));
    if (digits[0] === 0 || length <= 55) throw new MalformedError('a length is not minimal');
    return length;
  }

  #take(length: number): Uint8Array {
    if (length > this.#rest.length) throw new MalformedError('the data is cut short');
    const taken = this.#rest.subarray(0, length);
    this.#rest = this.#rest.subarray(length);
    return taken;
  }
}
