import { parentPort, workerData } from 'node:worker_threads';
import { scrypt } from 'hash-wasm';
import * as z from 'zod';

const bytes = z.instanceof(Uint8Array);
const { password, salt, n, r, p, length } = z
  .object({ password: bytes, salt: bytes, n: z.int(), r: z.int(), p: z.int(), length: z.int() })
  .parse(workerData);

const cost = { costFactor: n, blockSize: r, parallelism: p };
void scrypt({ password, salt, ...cost, hashLength: length, outputType: 'binary' }).then((key) => {
  parentPort?.postMessage(key);
  key.fill(0);
  password.fill(0);
});
