import { TokenBucket } from '../support/token-bucket';
import { RPC, RpcError } from './errors';
import { CALLS_PER_SECOND, CALL_BURST, MAX_WAITING } from './limits';

const busy = (message: string) => new RpcError(RPC.limit, message, 'limit-exceeded');

/** Keeps a flood out: a token bucket for all calls, and a cap on those that wait for a decision. */
export class Admission {
  readonly #rate = new TokenBucket(CALL_BURST, CALLS_PER_SECOND);
  #waiting = 0;

  /** Throws if the call must be turned away. Otherwise call the result when it has ended. */
  admit(willWait: boolean): () => void {
    if (!this.#rate.take())
      throw busy(`too many requests: the limit is ${CALLS_PER_SECOND} a second`);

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
