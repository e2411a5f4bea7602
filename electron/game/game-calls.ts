import { setMaxListeners } from 'node:events';
import { toFailure } from '#shared/errors';
import type { Chain } from '../chain/chain';
import type { Call } from '../chain/reader';
import type { CallRequest, Sender } from '../sending/sender';
import { Emitter } from '../support/emitter';

/** One game's transactions. Sending does not wait for a block, but how each one ends is told. */
export class GameCalls {
  /** Fires when one has been confirmed, or with the reason why it failed. */
  readonly ended = new Emitter<{ call: Call; hash?: string; problem?: string }>();
  readonly #followed = new Set<string>();
  readonly #stopped = new AbortController();

  constructor(private readonly chain: Chain) {
    // Each call that is waited for listens to it.
    setMaxListeners(0, this.#stopped.signal);
  }

  /** Safe to repeat: see `Sender.send`. */
  async send(sender: Sender, call: Call, request: CallRequest): Promise<void> {
    const { signal } = this.#stopped;
    const { id } = await sender.send(this.chain, call, { signal, ...request });
    if (this.#followed.has(id)) return;
    this.#followed.add(id);
    sender.outbox.confirmed(this.chain, id, signal).then(
      ({ sighting }) => this.ended.emit({ call, hash: sighting?.hash }),
      (error: unknown) =>
        signal.aborted || this.ended.emit({ call, problem: toFailure(error).message }),
    );
  }

  stop(): void {
    this.#stopped.abort();
  }
}
