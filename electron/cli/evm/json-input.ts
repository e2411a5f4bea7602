import type * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { firstIssue } from '#shared/primitives';
import { decodeText } from '#shared/text';
import { readLimited } from '../../storage/files';
import { parseJson } from '../../support/json';

export async function readText(path: string, maxBytes: number): Promise<string> {
  return decodeText(await readLimited(path, maxBytes), path);
}

export function jsonIn(text: string, source: string): unknown {
  const value = parseJson(text);
  if (value !== undefined) return value;
  const problem = text.trim()
    ? 'is not valid JSON, which has no comments or trailing commas'
    : 'is empty';
  throw new HongbaoError('invalid-input', `${source} ${problem}.`);
}

export function checked<T>(schema: z.ZodType<T>, value: unknown, source: string): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new HongbaoError('invalid-input', `${source} is not usable: ${firstIssue(parsed.error)}.`);
}
