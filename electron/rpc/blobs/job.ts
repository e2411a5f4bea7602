import * as z from 'zod';

/** With EIP-7594's wrapper, version 1, a blob has a proof for each of its cells. */
export const CELLS_PER_BLOB = 128;

const hexList = z.array(z.string());
const provenSchema = z.object({ commitments: hexList, proofs: hexList });
export type Proven = z.output<typeof provenSchema>;

/** Blobs whose commitments and proofs are to be checked or, if there are none, computed. */
export const jobSchema = z.object({
  blobs: hexList,
  byCell: z.boolean(),
  claimed: provenSchema.optional(),
});
export type Job = z.output<typeof jobSchema>;

export const reportSchema = z.union([provenSchema, z.object({ problem: z.string() })]);
export type Report = z.output<typeof reportSchema>;
