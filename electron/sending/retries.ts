// When a game's call that failed may be sent again. Each try on the chain costs its sender a fee.
import { HongbaoError } from '#shared/errors';
import { itemOf, transactionOf, type Entry } from './entry';

const MOST_PAID_TRIES = 4;
/** A node's refusal costs nothing, and is often a passing one. */
const MOST_TRIES = 20;
const LONGEST_WAIT_MS = 5 * 60_000;

export function waitAfter(failures: number): number {
  return Math.min(1000 * 2 ** failures, LONGEST_WAIT_MS);
}

/** Throws if the call is not to be sent now, or ever again unless a person insists. */
export function assertMayRetry(failures: Entry[]): void {
  const last = failures.at(-1);
  if (!last) return;
  const { problem = '' } = itemOf(last);
  const paid = failures.filter(({ sighting }) => sighting?.hash !== undefined);
  if (paid.length >= MOST_PAID_TRIES || failures.length >= MOST_TRIES) {
    const message = `This call has failed ${failures.length} times, and will not be sent again by itself. ${problem}`;
    throw new HongbaoError('transaction-failed', message);
  }
  if (Date.now() - (last.sighting?.since ?? last.createdAt) < waitAfter(failures.length))
    throw new HongbaoError(
      'transaction-failed',
      `This call failed, and will be tried again. ${problem}`,
    );
}

/** Twice the last limit, if that may have been too low. An estimate that was wrong once may be again. */
export function leastGasAfter(failures: Entry[]): bigint {
  const mayHaveLackedGas = ({ sighting, versions }: Entry) =>
    sighting?.hash !== undefined ||
    /intrinsic ?gas|gas too low|out of gas/i.test(versions[0].refusal ?? '');
  const last = failures.findLast(mayHaveLackedGas);
  return 2n * ((last && transactionOf(last.versions[0])?.gasLimit) ?? 0n);
}
