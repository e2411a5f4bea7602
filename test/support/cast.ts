import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const arch = process.arch === 'x64' ? 'amd64' : process.arch;
export const CAST = `node_modules/@foundry-rs/cast-${process.platform}-${arch}/bin/cast`;

/** Foundry's `cast`, an independent client, and a reader and writer of key files. Gives its stdout. */
export async function cast(args, env = {}) {
  return (await promisify(execFile)(CAST, args, { env: { ...process.env, ...env } })).stdout;
}
