import { randomFillSync } from 'node:crypto';
import { parentPort, workerData } from 'node:worker_threads';
import { getAddress } from 'ethers';
import { createKeccak } from 'hash-wasm';
import secp256k1 from 'secp256k1';
import { STOP, TRIED, jobSchema } from './job';

const BATCH = 128;

const { pattern, shared } = jobSchema.parse(workerData);
const [prefix, suffix] = [pattern.prefix.toLowerCase(), pattern.suffix.toLowerCase()];

function matches(digits: string): boolean {
  if (!digits.startsWith(prefix) || !digits.endsWith(suffix)) return false;
  if (!pattern.matchCase) return true;
  const address = getAddress(digits);
  return address.startsWith(pattern.prefix, 2) && address.endsWith(pattern.suffix);
}

/** Every candidate is fresh randomness. Stepping from a seed is how Profanity's keys were broken. */
async function search(): Promise<void> {
  const keccak = await createKeccak(256);
  const keys = new Uint8Array(32 * BATCH);
  const point = new Uint8Array(65);
  while (Atomics.load(shared, STOP) === 0n) {
    randomFillSync(keys);
    for (let offset = 0; offset < keys.length; offset += 32) {
      const key = keys.subarray(offset, offset + 32);
      secp256k1.publicKeyCreate(key, false, point);
      if (!matches(keccak.init().update(point.subarray(1)).digest('hex').slice(-40))) continue;
      const found = key.slice();
      parentPort?.postMessage(found, [found.buffer]);
      Atomics.store(shared, STOP, 1n);
      break;
    }
    Atomics.add(shared, TRIED, BigInt(BATCH));
  }
  keys.fill(0);
}

void search();
