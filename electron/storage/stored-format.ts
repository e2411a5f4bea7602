import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { firstIssue } from '#shared/primitives';
import { decodeText } from '#shared/text';
import { parseJson } from '../support/json';
import { readIfPresent, writeDurably } from './files';

const MAX_FILE_BYTES = 32 * 2 ** 20;
const versioned = z.looseObject({ version: z.int().positive() });

/** A JSON object on disk, with its format version beside its fields. */
export class StoredFormat<Schema extends z.ZodType<object, object>> {
  constructor(
    readonly version: number,
    private readonly schema: Schema,
  ) {}

  serialize(value: z.output<Schema>): string {
    const stored = { version: this.version, ...z.encode(this.schema, value) };
    return `${JSON.stringify(stored, null, 2)}\n`;
  }

  /** `source` names the file in errors. */
  parse(bytes: Uint8Array, source: string): z.output<Schema> {
    const damaged = (why: string) => new HongbaoError('damaged', `${source} is damaged: ${why}.`);
    const header = versioned.safeParse(parseJson(decodeText(bytes, source)));
    if (!header.success) throw damaged('it is not JSON with a format version');

    const { version, ...fields } = header.data;
    if (version > this.version) {
      const found = `format ${version}; this one reads up to ${this.version}`;
      const message = `${source} was written by a newer Hongbao (${found}). Update to open it.`;
      throw new HongbaoError('newer-version', message);
    }
    const value = this.schema.safeParse(fields);
    if (!value.success) throw damaged(firstIssue(value.error));
    return value.data;
  }

  /** Nothing if there is no such file. */
  async read(path: string): Promise<z.output<Schema> | undefined> {
    const bytes = await readIfPresent(path, MAX_FILE_BYTES);
    return bytes && this.parse(bytes, path);
  }

  write(path: string, value: z.output<Schema>): Promise<void> {
    return writeDurably(path, this.serialize(value));
  }
}
