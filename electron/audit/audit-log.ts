import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { AuditRecord } from '#shared/audit';
import { withLockBeside } from '../storage/file-lock';
import { fileError } from '../storage/files';
import { Queue } from '../support/queue';
import { START, readEntry, writeEntry, type Link } from './entry';
import { readHead, writeHead } from './head';
import { lastLines } from './tail';

/** Holds the longest entry that a trail can write, and a torn one after it. */
const TAIL_BYTES = 32 * 1024;

/** The log that the app and every command share. */
export function openAuditLog(dataFolder: string): AuditLog {
  return new AuditLog(join(dataFolder, 'audit.log'));
}

/** A hash-chained file of records, to which several processes can append at once. */
export class AuditLog {
  readonly #writes = new Queue();
  #next?: { records: AuditRecord[]; written: Promise<void> } | undefined;
  #missed = 0;
  #problem?: string | undefined;

  constructor(readonly path: string) {}

  /** Why the last write failed, if it did. */
  get problem(): string | undefined {
    return this.#problem;
  }

  /** An outcome is on the disk when this resolves. Records that wait together share one flush. */
  append(record: AuditRecord): Promise<void> {
    if (!this.#next) {
      const records: AuditRecord[] = [];
      this.#next = { records, written: this.#writes.run(() => this.#write(records)) };
    }
    this.#next.records.push(record);
    return this.#next.written;
  }

  async #write(records: AuditRecord[]): Promise<void> {
    this.#next = undefined;

    try {
      await withLockBeside(this.path, () => this.#extend(records));
      this.#missed = 0;
      this.#problem = undefined;
    } catch (cause) {
      const error = fileError('write', this.path, cause);
      this.#missed += records.length;
      this.#problem = error.message;
      throw error;
    }
  }

  async #extend(records: AuditRecord[]): Promise<void> {
    const file = await open(this.path, 'a+', 0o600);
    try {
      const [lines, head] = await Promise.all([lastLines(file, TAIL_BYTES), readHead(this.path)]);
      const tail = readEntry(lines.find(readEntry) ?? '');
      // After a cut the chain goes on from the head, so that the gap stays in the log for good.
      let link: Link = head && head.seq >= (tail?.seq ?? 0) ? head : (tail ?? START);
      if (!head) await writeHead(this.path, link, true);

      let text = lines[0] ? '\n' : '';
      const gaps = {
        missed: this.#missed || undefined,
        headLost: tail && !head ? true : undefined,
      };
      for (const [index, record] of records.entries()) {
        const entry = writeEntry(index === 0 ? { ...record, ...gaps } : record, link);
        text += entry.line;
        link = entry;
      }
      await file.appendFile(text);
      if (records.every(({ outcome }) => outcome === 'asked')) return;
      await file.datasync();
      await writeHead(this.path, link);
    } finally {
      await file.close();
    }
  }
}
