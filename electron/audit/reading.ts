import { open, type FileHandle } from 'node:fs/promises';
import type { AuditCheck, AuditRecord } from '#shared/audit';
import { auditRecordSchema } from '#shared/audit-schema';
import { fileError, systemErrorCode } from '../storage/files';
import { START, isUnaltered, readEntry, type Entry, type Link } from './entry';
import { headPathOf, readHead } from './head';
import { lastLines } from './tail';

const RECENT_BYTES = 4 * 2 ** 20;
const MAX_PROBLEMS = 20;

/** Gives nothing if there is no log yet. */
async function withLog<T>(path: string, read: (file: FileHandle) => Promise<T>) {
  try {
    const file = await open(path);
    return await read(file).finally(() => file.close());
  } catch (error) {
    if (systemErrorCode(error) === 'ENOENT') return undefined;
    throw fileError('read', path, error);
  }
}

/** The last record of each of the latest requests, newest first. It does not check the chain. */
export async function recentRequests(path: string, limit: number): Promise<AuditRecord[]> {
  const latest = new Map<string, AuditRecord>();
  for (const line of (await withLog(path, (file) => lastLines(file, RECENT_BYTES))) ?? []) {
    if (latest.size === limit) break;
    const entry = readEntry(line);
    if (entry && !latest.has(entry.request)) {
      latest.set(entry.request, auditRecordSchema.parse(entry));
    }
  }
  return [...latest.values()];
}

function problemWith(line: string, entry: Entry, before: Link): string | undefined {
  if (!isUnaltered(line, entry)) return 'it was changed';
  if (entry.seq > before.seq + 1) return `entries are missing between ${before.seq} and it`;
  if (entry.seq <= before.seq) return 'it is out of order';
  if (entry.prev !== before.hash) return 'the entry before it was replaced';
  if (entry.headLost) return 'the head file was gone, so entries before it may have been cut';
  if (entry.missed) return `records before it could not be written (${entry.missed})`;
  return undefined;
}

/** Follows the whole chain. `noted` is a fingerprint from an earlier check, which must be on it. */
export async function checkAuditLog(path: string, noted?: string): Promise<AuditCheck> {
  // The head is read first, because another process may be appending.
  const head = await readHead(path);
  const unseen = new Set([head?.hash, noted]);
  unseen.delete(START.hash);
  const problems: string[] = [];
  const report = (problem: string) => problems.length < MAX_PROBLEMS && problems.push(problem);
  let last = START;
  let entries = 0;

  await withLog(path, async (file) => {
    let number = 0;
    for await (const line of file.readLines({ autoClose: false })) {
      number++;
      const entry = readEntry(line);
      // Lines before the first entry are another program's, such as Clef's.
      if (!entry && entries > 0) report(`Line ${number} is no entry: it is torn, or was changed.`);
      if (!entry) continue;
      const problem = problemWith(line, entry, last);
      if (problem) report(`Entry ${entry.seq}, on line ${number}: ${problem}.`);
      unseen.delete(entry.hash);
      last = entry;
      entries++;
    }
  });

  if (!head && entries > 0) {
    report(`${headPathOf(path)} is missing or damaged, so the end may have been cut off.`);
  } else if (head && unseen.has(head.hash)) {
    report(`The log had reached entry ${head.seq}, which is no longer in it.`);
  }
  if (noted !== undefined && unseen.has(noted)) report('No entry has the noted fingerprint.');
  return { entries, fingerprint: entries > 0 ? last.hash : null, problems };
}
