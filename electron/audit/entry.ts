// One line of the log: a JSON object whose last field is the SHA-256 of all the text before it.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import { auditRecordSchema } from '#shared/audit-schema';
import { parseJson } from '../support/json';

const HASH_FIELD = /,"hash":"[0-9a-f]{64}"\}$/;
const digest = z.hex().length(64);

/** A place in the chain. */
export const linkSchema = z.object({ seq: z.int().nonnegative(), hash: digest });
export type Link = z.output<typeof linkSchema>;
export const START: Link = { seq: 0, hash: '0'.repeat(64) };

const contentSchema = auditRecordSchema.extend({
  /** How many records this process had failed to write before this one. */
  missed: z.int().optional(),
  /** The head file was gone, so the log may have been cut just before this entry. */
  headLost: z.boolean().optional(),
});
type Content = z.output<typeof contentSchema>;

const entrySchema = contentSchema.extend({
  ...linkSchema.shape,
  version: z.literal(1),
  prev: digest,
});
export type Entry = z.output<typeof entrySchema>;

const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');

export function writeEntry(content: Content, after: Link): Link & { line: string } {
  const seq = after.seq + 1;
  const body = JSON.stringify({ version: 1, seq, ...content, prev: after.hash }).slice(0, -1);
  const hash = sha256(body);
  return { seq, hash, line: `${body},"hash":"${hash}"}\n` };
}

/** Nothing if the line is no entry. */
export function readEntry(line: string): Entry | undefined {
  return entrySchema.safeParse(parseJson(line)).data;
}

export function isUnaltered(line: string, { hash }: Entry): boolean {
  return sha256(line.replace(HASH_FIELD, '')) === hash;
}
