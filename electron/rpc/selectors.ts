import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import { decodeText } from '#shared/text';
import { decodeCall, type MethodHints } from '../signing/findings/calldata';
import { knownMethod, selectorOf } from '../signing/findings/known-calls';
import { withLockBeside } from '../storage/file-lock';
import { readIfPresent, writeDurably } from '../storage/files';
import { parseJson } from '../support/json';

const MAX_FILE_BYTES = 32 * 2 ** 20;
const MAX_LEARNT = 10_000;

const schema = z.record(z.string().regex(/^(0x)?[0-9a-f]{8}$/i), z.string());

async function read(path: string): Promise<Map<Hex, string>> {
  const bytes = await readIfPresent(path, MAX_FILE_BYTES);
  const entries = schema.safeParse(bytes ? parseJson(decodeText(bytes, path)) : {}).data;
  if (!entries) {
    const message = `${path} is not a JSON object of selectors and their method signatures.`;
    throw new HongbaoError('damaged', message);
  }
  const keyed = ([selector, signature]: [string, string]) =>
    [`0x${selector.slice(-8).toLowerCase()}`, signature] as const;
  return new Map(Object.entries(entries).map(keyed));
}

/** The user's own method signatures, in the format of Clef's `4byte-custom.json`. */
export class Selectors {
  private constructor(
    private readonly path: string,
    private signatures: Map<Hex, string>,
  ) {}

  static async open(path: string): Promise<Selectors> {
    return new Selectors(path, await read(path));
  }

  hintsFor(data: Hex, claimed?: string): MethodHints {
    return { claimed, stored: this.signatures.get(selectorOf(data)) };
  }

  /** Keeps a caller's signature. Call it once signed, so that a stranger cannot fill the file. */
  async learn(data: Hex, { claimed, stored }: MethodHints): Promise<void> {
    if (claimed === undefined || stored !== undefined || knownMethod(data)) return;
    const { call } = decodeCall(data, { claimed });
    if (!call || this.signatures.size >= MAX_LEARNT) return;
    const { path } = this;
    await withLockBeside(path, async () => {
      this.signatures = (await read(path)).set(selectorOf(data), call.signature);
      const entries = [...this.signatures].map(([selector, text]) => [selector.slice(2), text]);
      await writeDurably(path, JSON.stringify(Object.fromEntries(entries)));
    });
  }
}
