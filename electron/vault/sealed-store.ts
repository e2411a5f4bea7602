import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { isObject } from '#shared/objects';
import { decodeText } from '#shared/text';
import { withLockBeside } from '../storage/file-lock';
import { readIfPresent, writeDurably } from '../storage/files';
import { parseJson } from '../support/json';
import { Queue } from '../support/queue';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const MAX_FILE_BYTES = 16 * 2 ** 20;

const sealedSchema = z.object({ iv: z.base64(), c: z.base64() });
type Sealed = z.output<typeof sealedSchema>;

/** A new value for each name. The empty string deletes, as it does in Clef's rule storage. */
export type Changes = Map<string, string>;

/** One of Clef's vault files: names in the clear, and each value sealed to its name. */
export class SealedStore {
  readonly #key: Uint8Array;
  readonly #turns = new Queue();

  constructor(
    readonly path: string,
    key: Uint8Array,
  ) {
    this.#key = key;
  }

  async names(): Promise<string[]> {
    return [...(await this.#read()).keys()];
  }

  async get(name: string): Promise<string | undefined> {
    const sealed = (await this.#read()).get(name);
    return sealed && this.#open(name, sealed);
  }

  put(name: string, value: string): Promise<void> {
    return this.#locked(async (entries) => {
      await this.#write(entries.set(name, this.#seal(name, value)));
    });
  }

  delete(name: string): Promise<void> {
    return this.#locked(async (entries) => {
      if (entries.delete(name)) await this.#write(entries);
    });
  }

  /** Shows a task every value and stores its changes, while no other process can make any. */
  transact<T extends { changes: Changes }>(task: (values: Map<string, string>) => Promise<T>) {
    return this.#locked(async (entries) => {
      const values = [...entries].map(([name, each]) => [name, this.#open(name, each)] as const);
      const result = await task(new Map(values));
      for (const [name, value] of result.changes) {
        if (value === '') entries.delete(name);
        else entries.set(name, this.#seal(name, value));
      }
      if (result.changes.size > 0) await this.#write(entries);
      return result;
    });
  }

  #locked<T>(task: (entries: Map<string, Sealed>) => Promise<T>): Promise<T> {
    return this.#turns.run(() => withLockBeside(this.path, async () => task(await this.#read())));
  }

  async #read(): Promise<Map<string, Sealed>> {
    const bytes = await readIfPresent(this.path, MAX_FILE_BYTES);
    if (!bytes) return new Map();
    const json = parseJson(decodeText(bytes, this.path));
    // By entries, because a rule may store under any name, `__proto__` included.
    const pairs = isObject(json) && Object.entries(json);
    const entries = z.array(z.tuple([z.string(), sealedSchema])).safeParse(pairs).data;
    if (!entries) throw this.#damaged('it is not a vault file');
    return new Map(entries);
  }

  #write(entries: Map<string, Sealed>): Promise<void> {
    return writeDurably(this.path, JSON.stringify(Object.fromEntries(entries)));
  }

  #seal(name: string, value: string): Sealed {
    const iv = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.#key, iv).setAAD(Buffer.from(name));
    const sealed = Buffer.concat([cipher.update(value), cipher.final(), cipher.getAuthTag()]);
    return { iv: iv.toString('base64'), c: sealed.toString('base64') };
  }

  #open(name: string, { iv, c }: Sealed): string {
    const sealed = Buffer.from(c, 'base64');
    try {
      const options = { authTagLength: TAG_BYTES };
      const cipher = createDecipheriv(CIPHER, this.#key, Buffer.from(iv, 'base64'), options)
        .setAAD(Buffer.from(name))
        .setAuthTag(sealed.subarray(-TAG_BYTES));
      const start = cipher.update(sealed.subarray(0, -TAG_BYTES));
      return Buffer.concat([start, cipher.final()]).toString();
    } catch {
      throw this.#damaged('an entry was changed, or belongs to another master seed');
    }
  }

  #damaged(why: string): HongbaoError {
    return new HongbaoError('damaged', `${this.path} is damaged: ${why}.`);
  }
}
