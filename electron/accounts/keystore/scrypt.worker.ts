import { parentPort, workerData } from 'node:worker_threads';
import { scrypt, type ScryptOptions } from 'hash-wasm';

// hash-wasm checks its options itself, and loading a schema would delay every unlock.
function isJob(value: unknown): value is ScryptOptions & { password: Uint8Array } {
  return value instanceof Object && 'password' in value && value.password instanceof Uint8Array;
}

const job: unknown = workerData;
if (!isJob(job)) throw new Error('The scrypt worker was given no job.');

void scrypt({ ...job, outputType: 'binary' }).then((key) => {
  parentPort?.postMessage(key);
  key.fill(0);
  job.password.fill(0);
});
