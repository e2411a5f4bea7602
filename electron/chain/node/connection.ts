import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as z from 'zod';
import { HongbaoError, hasCode } from '#shared/errors';
import type { NodeHealth } from '#shared/network';
import { isLoopback, parseNodeUrl } from '#shared/url';
import { childController } from '../../support/abort';
import { Emitter } from '../../support/emitter';
import { backOffMs } from '../../support/loop';
import { Endpoint, isBroadcast, type EndpointOptions, type Question } from './endpoint';
import { NodeRefusal } from './refusal';

/** How long a spare is used before the first node is given another chance. */
const STAY_ON_SPARE_MS = 5 * 60_000;
/** Waiting for a busy node takes longer than this. */
const HASTY_MS = 3000;
const ROUNDS = 3;

export interface RequestOptions {
  /** No working node would refuse it. */
  isRoutine?: boolean;
  signal?: AbortSignal | undefined;
}

/** JSON-RPC to one chain, through the first of its nodes that works. */
export class NodeConnection {
  readonly healthChanged = new Emitter();
  readonly #closed = new AbortController();
  #endpoints: Endpoint[] = [];
  #located?: Promise<void> | undefined;
  #spare?: { endpoint: Endpoint; until: number } | undefined;
  #unlocated?: NodeHealth | undefined;

  /** `locate` gives the URLs in the user's order. It is asked again after a failure. */
  constructor(
    private readonly locate: () => Promise<string[]>,
    private readonly options: EndpointOptions = {},
  ) {
    // Every request that is in flight listens to it.
    setMaxListeners(0, this.#closed.signal);
  }

  /** Of the node in use. */
  get health(): NodeHealth {
    return this.#unlocated ?? this.#inOrder()[0]?.health ?? { state: 'connecting' };
  }

  /** Whether the node in use is on this computer. Known once it has been asked something. */
  get isLocal(): boolean {
    return isLoopback(this.#inOrder()[0]?.url.hostname ?? '');
  }

  async request<T>(
    method: string,
    params: unknown[],
    schema: z.ZodType<T>,
    { isRoutine, signal }: RequestOptions = {},
  ): Promise<T> {
    const asking = childController(this.#closed.signal);
    signal?.addEventListener('abort', () => asking.abort(signal.reason), asking);
    try {
      const question = { method, params, schema, isRoutine, signal: asking.signal };
      for (let round = 1; ; round++) {
        const began = performance.now();
        try {
          return await this.#askEach(question);
        } catch (error) {
          // Two nodes that each say "busy" once can both be passed over, with neither waited for.
          const wasHasty = this.#endpoints.length > 1 && performance.now() - began < HASTY_MS;
          if (round === ROUNDS || !wasHasty || !hasCode(error, 'limit-exceeded')) throw error;
          await sleep(backOffMs(round + 1));
        }
      }
    } finally {
      asking.abort();
    }
  }

  /** Goes on to the next node, as when this one answers but shows no new blocks. */
  moveOn(): void {
    const [current] = this.#inOrder();
    if (current) this.#leave(current);
  }

  /** Has the next request find its nodes afresh, without waiting out a back-off. */
  reconnect(): void {
    for (const endpoint of this.#endpoints.splice(0)) endpoint.close();
    this.#located = undefined;
  }

  close(): void {
    this.#closed.abort(new HongbaoError('cancelled', 'The connection to the node was closed.'));
    this.reconnect();
  }

  async #askEach<T>(question: Question<T>): Promise<T> {
    const { signal } = question;
    // A reconnection or a close may take the nodes away while this waits for them.
    do {
      signal.throwIfAborted();
      await (this.#located ??= this.#findEndpoints());
    } while (this.#endpoints.length === 0);
    const endpoints = this.#inOrder();
    let failure: unknown;
    for (const endpoint of endpoints) {
      try {
        return await endpoint.ask({ ...question, hasSpare: endpoint !== endpoints.at(-1) });
      } catch (error) {
        signal.throwIfAborted();
        if (!(error instanceof NodeRefusal)) this.#leave(endpoint);
        if (isFinal(error, isBroadcast(question))) throw error;
        // What a working node said tells the caller more than that another is down.
        if (!(failure instanceof NodeRefusal)) failure = error;
      }
    }
    throw failure;
  }

  async #findEndpoints(): Promise<void> {
    try {
      const urls = (await this.locate()).map(parseNodeUrl);
      if (urls.length === 0) throw new HongbaoError('not-found', 'The network has no node.');
      this.#closed.signal.throwIfAborted();
      const before = this.#endpoints;
      this.#endpoints = urls.map(
        (url) =>
          before.find((endpoint) => endpoint.url.href === url.href) ??
          new Endpoint(url, this.options, () => this.healthChanged.emit()),
      );
      for (const endpoint of before) if (!this.#endpoints.includes(endpoint)) endpoint.close();
      this.#unlocated = undefined;
    } catch (error) {
      this.#located = undefined;
      if (error instanceof HongbaoError && error.message !== this.#unlocated?.problem) {
        this.#unlocated = { state: 'down', problem: error.message };
        this.healthChanged.emit();
      }
      throw error;
    }
  }

  #inOrder(): Endpoint[] {
    const all = this.#endpoints;
    const spare = this.#spare;
    const first = spare && performance.now() < spare.until ? all.indexOf(spare.endpoint) : 0;
    return first > 0 ? [...all.slice(first), ...all.slice(0, first)] : [...all];
  }

  #leave(endpoint: Endpoint): void {
    this.#located = undefined;
    const [current, next] = this.#inOrder();
    if (current !== endpoint || !next) return;
    this.#spare = { endpoint: next, until: performance.now() + STAY_ON_SPARE_MS };
    this.healthChanged.emit();
  }
}

/** Whether asking another node could only repeat this answer, or confuse it. */
function isFinal(error: unknown, isBroadcast: boolean): boolean {
  if (!(error instanceof NodeRefusal)) {
    // A broadcast that went unanswered is sent again by its owner, who knows that it may be out.
    return isBroadcast && error instanceof HongbaoError && error.code === 'network-unreachable';
  }
  return error.kind === 'lost' ? isBroadcast : error.kind !== 'lacking' && error.kind !== 'unclear';
}
