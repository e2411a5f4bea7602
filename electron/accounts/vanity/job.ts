import * as z from 'zod';
import { vanityPatternSchema } from '#shared/keys/schemas';

/** The slots of the memory that the workers share. */
export const STOP = 0;
export const TRIED = 1;

export const jobSchema = z.object({
  pattern: vanityPatternSchema,
  shared: z.instanceof(BigInt64Array),
});
