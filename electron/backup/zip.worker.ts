import { parentPort, workerData } from 'node:worker_threads';
import * as z from 'zod';
import { toFailure } from '#shared/errors';
import { pack, unpack } from './zip';

const job = z.union([z.instanceof(Uint8Array), z.map(z.string(), z.string())]).parse(workerData);
try {
  parentPort?.postMessage(job instanceof Map ? pack(job) : unpack(job));
} catch (error) {
  parentPort?.postMessage(toFailure(error));
}
