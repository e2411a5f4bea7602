import { HongbaoError, toFailure } from '#shared/errors';
import { Obstacle } from '../hardware/device';
import { BUSY, LOCKED, OPEN_APP } from './instructions';

export const Status = {
  rejected: 0x6985,
  /** A setting is off, or the data is bad: the app has one word for both. */
  refused: 0x6a80,
  leftoverState: 0x6a00,
  forbiddenPath: 0x6a15,
  outOfMemory: 0x6a84,
  unknownInstruction: 0x6d00,
} as const;

const OBSTACLES = new Map([
  [0x5515, LOCKED],
  [0x6982, LOCKED],
  [0x6b0c, LOCKED],
  [0x6511, OPEN_APP],
  [0x6e00, OPEN_APP],
  [0x6e01, OPEN_APP],
  [0x6901, BUSY],
]);

export function statusOf(error: unknown): number | undefined {
  if (!(error instanceof Error)) return undefined;
  if ('statusCode' in error) return Number(error.statusCode);
  // The client rewords this status for a transaction, and drops the number.
  return error.name.endsWith('PleaseEnableContractData') ? Status.refused : undefined;
}

/** Whatever the client threw, in the user's words. */
export function explain(cause: unknown): HongbaoError {
  if (cause instanceof HongbaoError) return cause;
  const status = statusOf(cause);
  if (status === Status.rejected) {
    return new HongbaoError('rejected', 'The request was rejected on the Ledger.', { cause });
  }
  const instruction = OBSTACLES.get(status ?? 0);
  if (instruction) return new Obstacle(instruction, { cause });
  const detail = status === undefined ? toFailure(cause).message : `status ${status.toString(16)}`;
  return new HongbaoError('device-failed', `The Ledger could not do that (${detail}).`, { cause });
}
