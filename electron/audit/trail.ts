import { randomBytes } from 'node:crypto';
import type { AuditRecord } from '#shared/audit';
import type { Caller } from '#shared/caller';
import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import { untilAborted } from '../support/abort';
import type { AuditLog } from './audit-log';

/** How long one of the wallet's own requests waits for the log before it goes on without. */
const PATIENCE_MS = 2000;
const MAX_DETAILS = 20;
const MAX_DETAIL_LENGTH = 100;
const MAX_PROBLEM_LENGTH = 400;

type Notes = Pick<AuditRecord, 'account' | 'details' | 'decidedBy' | 'unlockedBy' | 'problem'>;
type Ending = Pick<AuditRecord, 'outcome' | 'decidedBy'>;

/** Why a caller's request ended before anyone had answered it. */
export class Withdrawal extends HongbaoError {
  constructor(readonly by: 'timeout' | 'hang-up') {
    super('cancelled', by === 'timeout' ? 'The request timed out.' : 'The caller hung up.');
  }
}

export class AuditFailure extends HongbaoError {
  constructor(cause: unknown) {
    super('file-failed', toFailure(cause).message, { cause });
  }
}

/** A failure can quote what it was given, and a long run of hex may be a key or a secret. */
const masked = (text: string, length: number) =>
  text.replace(/(0x)?[0-9a-f]{41,}/gi, '…').slice(0, length);

/**
 * One request's way through the audit log. If the log cannot be written, a caller's request fails,
 * while the wallet's own goes on: a full disk must not forfeit a stake.
 */
export class Trail {
  readonly #id = randomBytes(8).toString('hex');
  #notes: Notes = {};
  #isSigned = false;

  constructor(
    private readonly log: AuditLog | undefined,
    private readonly action: string,
    private readonly caller?: Caller,
  ) {}

  /** Adds to what the following records say. Details are replaced whole. */
  note(notes: Notes): void {
    this.#notes = { ...this.#notes, ...notes };
  }

  /** Working details out takes hashing, which is spared where there is no log. */
  describe(details: () => AuditRecord['details']): void {
    if (this.log) this.note({ details: details() });
  }

  asked(): Promise<void> {
    return this.#write({ outcome: 'asked', decidedBy: undefined });
  }

  /** Comes before the signature is used. */
  signed(): Promise<void> {
    this.#isSigned = true;
    return this.#write({ outcome: 'signed' });
  }

  /** Runs the request, and records how it ended before its result is given out. */
  async follow<T>(task: () => T | Promise<T>): Promise<T> {
    try {
      const result = await task();
      if (!this.#isSigned) await this.#write({ outcome: 'answered' });
      return result;
    } catch (error) {
      await this.failed(error);
      throw error;
    }
  }

  async failed(error: unknown): Promise<void> {
    const isPlain = error instanceof Withdrawal || hasCode(error, 'rejected');
    if (!isPlain) this.note({ problem: toFailure(error).message });
    // The request has failed already, and for a better reason.
    await this.#write(this.#endingOf(error)).catch(() => undefined);
  }

  #endingOf(error: unknown): Ending {
    const { decidedBy } = this.#notes;
    if (error instanceof Withdrawal) return { outcome: 'withdrawn', decidedBy: error.by };
    if (hasCode(error, 'rejected')) return { outcome: 'rejected', decidedBy };
    if (!this.caller && toFailure(error).code === 'cancelled')
      return { outcome: 'withdrawn', decidedBy: 'asker' };
    return decidedBy && decidedBy !== 'check'
      ? { outcome: 'failed', decidedBy }
      : { outcome: 'refused', decidedBy: 'check' };
  }

  async #write(ending: Ending): Promise<void> {
    const { log, caller } = this;
    if (!log) return;
    const { details, problem } = this.#notes;
    const clipped = Object.entries(details ?? {})
      .slice(0, MAX_DETAILS)
      .map((pair) => pair.map((text) => text.slice(0, MAX_DETAIL_LENGTH)))
      .map(([label = '', value = '']) => [label, value] as const);
    const written = log.append({
      time: new Date().toISOString(),
      request: this.#id,
      action: masked(this.action, MAX_DETAIL_LENGTH),
      ...this.#notes,
      ...ending,
      caller,
      details: details && Object.fromEntries(clipped),
      problem: problem && masked(problem, MAX_PROBLEM_LENGTH),
    });
    if (caller) {
      await written.catch((error: unknown) => Promise.reject(new AuditFailure(error)));
    } else {
      await untilAborted(written, AbortSignal.timeout(PATIENCE_MS)).catch(() => undefined);
    }
  }
}
