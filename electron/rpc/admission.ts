import { RPC, RpcError } from './errors';
import { CALLS_PER_SECOND, CALL_BURST, MAX_WAITING } from './limits';

const busy = (message: string) => new RpcError(RPC.limit, message, 'limit-exceeded');

/** Keeps a flood out: a token bucket for all calls, and a cap on those that wait for a decision. */
export class Admission {
  #tokens = CALL_BURST;
  #filledAt = performance.now();
  #waiting = 0;

  /** Throws if the call must be turned away. Otherwise call the result when it has ended. */
  admit(willWait: boolean): () => void {
    const now = performance.now();
    const earned = ((now - this.#filledAt) / 1000) * CALLS_PER_SECOND;
    this.#tokens = Math.min(CALL_BURST, this.#tokens + earned);
    this.#filledAt = now;
    if (this.#tokens < 1)
      throw busy(`too many requests: the limit is ${CALLS_PER_SECOND} a second`);
    this.#tokens--;
    if (!willWait) return () => undefined;
    if (this.#waiting === MAX_WAITING) {
      throw busy(`too many requests: ${MAX_WAITING} are already waiting for a decision`);
    }
    this.#waiting++;
    return () => {
      this.#waiting--;
    };
  }
}
