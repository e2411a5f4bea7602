// The head file names the last entry that reached the disk, so that a log cut short shows.
import { constants, readFile, writeFile } from 'node:fs/promises';
import * as z from 'zod';
import { systemErrorCode } from '../storage/files';
import { parseJson } from '../support/json';
import { linkSchema, type Link } from './entry';

/** It is overwritten in place at one length, which no crash can tear and needs no second flush. */
const HEAD_BYTES = 128;
const schema = linkSchema.extend({ version: z.literal(1) });

export const headPathOf = (logPath: string) => `${logPath}.head`;

/** Nothing if it is missing or damaged. */
export async function readHead(logPath: string): Promise<Link | undefined> {
  try {
    return schema.safeParse(parseJson(await readFile(headPathOf(logPath), 'utf8'))).data;
  } catch (error) {
    if (systemErrorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

export function writeHead(logPath: string, { seq, hash }: Link, flush = false): Promise<void> {
  const text = `${JSON.stringify({ version: 1, seq, hash }).padEnd(HEAD_BYTES - 1)}\n`;
  const flag = constants.O_WRONLY | constants.O_CREAT;
  return writeFile(headPathOf(logPath), text, { flag, mode: 0o600, flush });
}
