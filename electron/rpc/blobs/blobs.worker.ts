import { parentPort, workerData } from 'node:worker_threads';
import type { KZG } from 'micro-eth-signer/kzg.js';
import { loadKzg } from '../../support/kzg';
import { CELLS_PER_BLOB, jobSchema, type Job, type Proven, type Report } from './job';

function compute(kzg: KZG, { blobs, byCell }: Job): Report {
  const proven: Proven = { commitments: [], proofs: [] };
  for (const [index, blob] of blobs.entries()) {
    try {
      const commitment = kzg.blobToKzgCommitment(blob);
      const proofs = byCell
        ? kzg.computeCellsAndProofs(blob)[1]
        : [kzg.computeBlobProof(blob, commitment)];
      proven.commitments.push(commitment);
      proven.proofs.push(...proofs);
    } catch {
      return {
        problem: `blobs[${index}]: error computing commitment: a word is outside the field`,
      };
    }
  }
  return proven;
}

function isProven(kzg: KZG, { blobs, byCell }: Job, { commitments, proofs }: Proven): boolean {
  try {
    if (!byCell) return kzg.verifyBlobProofBatch(blobs, commitments, proofs);
    return kzg.verifyCellKzgProofBatch(
      commitments.flatMap((commitment) => Array<string>(CELLS_PER_BLOB).fill(commitment)),
      proofs.map((_, index) => index % CELLS_PER_BLOB),
      blobs.flatMap((blob) => kzg.computeCells(blob)),
      proofs,
    );
  } catch {
    // Bytes that are no point of the curve, or no element of its field.
    return false;
  }
}

function report(kzg: KZG, job: Job): Report {
  if (!job.claimed) return compute(kzg, job);
  return isProven(kzg, job, job.claimed) ? job.claimed : { problem: 'failed to verify blob proof' };
}

void loadKzg().then((kzg) => parentPort?.postMessage(report(kzg, jobSchema.parse(workerData))));
