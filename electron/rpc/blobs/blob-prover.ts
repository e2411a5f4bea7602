import { Queue } from '../../support/queue';
import { runWorker } from '../../support/workers';
import { refusal } from '../errors';
import type { TransactionArgs } from '../requests/transaction-args';
import { CELLS_PER_BLOB, reportSchema, type Job } from './job';

/** Refuses, in Clef's words, what needs no mathematics to refuse. */
function jobFor(args: TransactionArgs): Job {
  const { blobs = [], commitments, proofs, blobVersion, blobVersionedHashes } = args;
  if (proofs && !commitments) throw refusal('blob proofs provided while commitments were not');
  if (commitments && !proofs) throw refusal('blob commitments provided while proofs were not');
  const byCell = blobVersion === 1;
  const assertCount = (name: string, given: string[] | undefined, wanted: number) => {
    if (given === undefined || given.length === wanted) return;
    throw refusal(`number of blobs and ${name} mismatch (have=${given.length}, want=${wanted})`);
  };
  assertCount('commitments', commitments, blobs.length);
  assertCount('proofs', proofs, blobs.length * (byCell ? CELLS_PER_BLOB : 1));
  if (blobs.length > 0) assertCount('hashes', blobVersionedHashes, blobs.length);
  return { blobs, byCell, claimed: commitments && proofs && { commitments, proofs } };
}

/** A blob takes up to seconds, so proofs are worked on off the main thread, one request at a time. */
export class BlobProver {
  readonly #jobs = new Queue();

  /** The same request, with its blobs' commitments and proofs checked or, if absent, computed. */
  async prove(args: TransactionArgs, signal: AbortSignal): Promise<TransactionArgs> {
    const job = jobFor(args);
    if (job.blobs.length === 0) return args;
    const report = reportSchema.parse(
      await this.#jobs.run(() => runWorker('blobs', job, signal), signal),
    );
    if ('problem' in report) throw refusal(report.problem);
    return { ...args, ...report };
  }
}
