import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { runWorker } from '../support/workers';
import { readLimited } from '../storage/files';
import { MAX_UNPACK_SECONDS, MAX_ZIP_BYTES } from './limits';
import type { Files } from './zip';

const failureSchema = z.object({
  code: z.enum(['damaged', 'unsupported', 'limit-exceeded', 'internal']),
  message: z.string(),
});

async function inWorker(job: Files | Uint8Array, signal?: AbortSignal): Promise<unknown> {
  const answer = await runWorker('zip', job, signal);
  const failure = failureSchema.safeParse(answer).data;
  if (failure) throw new HongbaoError(failure.code, failure.message);
  return answer;
}

export async function packArchive(files: Files): Promise<Uint8Array> {
  return z.instanceof(Uint8Array).parse(await inWorker(files));
}

export async function readArchive(path: string): Promise<Files> {
  const zip = await readLimited(path, MAX_ZIP_BYTES);
  const patience = AbortSignal.timeout(MAX_UNPACK_SECONDS * 1000);
  const files = await inWorker(zip, patience).catch((error: unknown) => {
    if (!patience.aborted) throw error;
    const message = `The backup did not unpack within the limit of ${MAX_UNPACK_SECONDS} seconds.`;
    throw new HongbaoError('limit-exceeded', message);
  });
  return z.map(z.string(), z.string()).parse(files);
}
