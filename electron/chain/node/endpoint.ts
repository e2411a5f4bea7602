import { setTimeout as sleep } from 'node:timers/promises';
import type * as z from 'zod';
import { HongbaoError, toFailure, type ErrorCode } from '#shared/errors';
import type { NodeHealth } from '#shared/network';
import { withoutKeys } from '#shared/node-url';
import { quantity } from '#shared/primitives';
import { systemErrorCode } from '../../storage/files';
import { childController } from '../../support/abort';
import { backOffMs } from '../../support/loop';
import type { SystemProxy } from '../../support/proxy';
import { openHttpTransport } from './http-transport';
import { NodeRefusal, type RefusalKind } from './refusal';
import { meaningOf } from './replies';
import { openSocketTransport } from './socket-transport';
import type { RpcRequest, Transport } from './transport';

const SLOW_MS = 3000;
const LONGEST_RETRY_AFTER_MS = 10_000;
/** A gateway can change nodes behind one connection, so the chain id is also checked this often. */
const RECHECK_MS = 10 * 60_000;
/** How often a request is asked again after each kind of refusal that may pass. */
const RETRIES: Partial<Record<RefusalKind, number>> = { busy: 5, unclear: 4, lost: 3 };

const RATE_LIMITED = 'The node is limiting our requests. Hongbao will keep trying, more slowly.';
const OUT_OF_QUOTA =
  'The node’s quota of requests is used up. Add another node, or wait until its operator renews it.';
const TROUBLES: Partial<Record<ErrorCode, NodeHealth['state']>> = {
  'wrong-network': 'wrong-chain',
  'limit-exceeded': 'rate-limited',
};

export interface Question<T> extends RpcRequest {
  schema: z.ZodType<T>;
  /** No working node would refuse it. So a refusal, in whatever words, is the node's trouble. */
  isRoutine?: boolean;
  /** Another node can be asked, so this one is not waited for when it is busy. */
  hasSpare?: boolean;
  /** This request's alone. */
  signal: AbortSignal;
}

export interface EndpointOptions {
  /** With none, whichever chain answers is accepted. */
  chainId?: bigint | undefined;
  systemProxy?: SystemProxy | undefined;
}

export const isBroadcast = ({ method }: RpcRequest) => method === 'eth_sendRawTransaction';

/** One node at one URL, with its health. It is asked nothing until its chain id has been checked. */
export class Endpoint {
  health: NodeHealth = { state: 'connecting' };
  #link?: { transport: Promise<Transport>; until: number } | undefined;
  #failures = 0;
  #outage?: { error: HongbaoError; until: number };
  readonly #closed = new AbortController();

  constructor(
    readonly url: URL,
    private readonly options: EndpointOptions,
    private readonly onHealth: () => void,
  ) {}

  /** Rejects with a `NodeRefusal` if the node works but says no, and otherwise counts it as down. */
  async ask<T>(question: Question<T>, isRepeat = false): Promise<T> {
    // Failing at once while backing off keeps callers responsive; they all ask again later.
    if (this.#outage && performance.now() < this.#outage.until) throw this.#outage.error;

    const link = (this.#link ??= {
      transport: this.#connect(question),
      until: performance.now() + RECHECK_MS,
    });
    let transport: Transport | undefined;
    try {
      transport = await link.transport;
      if (isRepeat || (transport.isIntact() && performance.now() < link.until))
        return await this.#askPatiently(transport, question);
    } catch (error) {
      if (question.signal.aborted || error instanceof NodeRefusal) throw error;
      // Nodes hang up on idle connections. That is no outage, unless it happens again at once.
      const wasHungUpOn = transport?.isIntact() === false && !isRepeat && !isBroadcast(question);
      if (!wasHungUpOn) throw this.#lose(link, error);
    }
    if (this.#link === link) this.#dropLink();
    return this.ask(question, true);
  }

  close(): void {
    this.#closed.abort();
    this.#dropLink();
  }

  async #connect({ hasSpare }: Question<unknown>): Promise<Transport> {
    const { chainId, systemProxy } = this.options;
    const open = this.url.protocol.startsWith('http') ? openHttpTransport : openSocketTransport;
    const transport = await open(this.url, systemProxy);
    const checking = childController(this.#closed.signal);
    try {
      const { signal } = checking;
      const check = { method: 'eth_chainId', params: [], isRoutine: true, hasSpare, signal };
      const found = await this.#askPatiently(transport, { ...check, schema: quantity });
      if (chainId === undefined || found === chainId) return transport;
      const message = `The node is on chain ${found}, not chain ${chainId}. Check its URL.`;
      throw new HongbaoError('wrong-network', message);
    } catch (error) {
      transport.close();
      throw error;
    } finally {
      checking.abort();
    }
  }

  async #askPatiently<T>(transport: Transport, question: Question<T>): Promise<T> {
    const { method, params, schema, signal } = question;
    for (let attempt = 1; ; attempt++) {
      const began = performance.now();
      const slow = setTimeout(() => this.#report({ state: 'slow' }), SLOW_MS);
      const reply = await transport
        .send({ method, params }, signal)
        .finally(() => clearTimeout(slow));
      const meaning = meaningOf(method, reply);
      const answered = () => {
        if (method === 'eth_chainId') return;
        this.#failures = 0;
        this.#report({ state: performance.now() - began > SLOW_MS ? 'slow' : 'ok' });
      };

      let refusal: NodeRefusal;
      if ('result' in meaning) {
        const parsed = schema.safeParse(meaning.result);
        if (parsed.success) {
          answered();
          return parsed.data;
        }
        if (meaning.result !== null) throw new Error(`its answer to ${method} makes no sense`);
        refusal = new NodeRefusal('unclear', `it has no answer to ${method}`);
      } else {
        const reason = withoutKeys(meaning.reason, this.url);
        refusal = new NodeRefusal(meaning.kind, reason, meaning.revertData);
      }

      if (attempt > retriesAfter(refusal.kind, question)) {
        const error = troubleIn(refusal, question) ?? refusal;
        if (error === refusal) answered();
        throw error;
      }
      if (refusal.kind === 'busy') this.#report({ state: 'rate-limited', problem: RATE_LIMITED });
      const asked = Math.min(reply.http?.retryAfterMs ?? 0, LONGEST_RETRY_AFTER_MS);
      // Behind a load balancer the next backend may answer, so the first repeat comes sooner.
      const pause = refusal.kind === 'busy' ? backOffMs(attempt) : backOffMs(attempt - 1);
      await sleep(Math.max(asked, pause), undefined, { signal });
    }
  }

  #lose(link: object, cause: unknown): HongbaoError {
    const error = cause instanceof HongbaoError ? cause : this.#explain(cause);
    // Requests that fail together count as one failure.
    if (this.#link === link) {
      this.#dropLink();
      this.#outage = { error, until: performance.now() + backOffMs(++this.#failures) };
      this.#report({ state: TROUBLES[error.code] ?? 'down', problem: error.message });
    }
    return error;
  }

  #explain(cause: unknown): HongbaoError {
    const why = withoutKeys(systemErrorCode(cause) ?? toFailure(cause).message, this.url);
    // All that a refused WebSocket handshake tells of itself.
    if (why.endsWith('response: 429')) return new HongbaoError('limit-exceeded', RATE_LIMITED);
    if (why.endsWith('response: 402')) return new HongbaoError('limit-exceeded', OUT_OF_QUOTA);
    return new HongbaoError('network-unreachable', `The node is not answering (${why}).`);
  }

  #dropLink(): void {
    this.#link?.transport.then((transport) => transport.close()).catch(() => undefined);
    this.#link = undefined;
  }

  #report(health: NodeHealth): void {
    if (health.state === this.health.state && health.problem === this.health.problem) return;
    this.health = health;
    this.onHealth();
  }
}

function retriesAfter(kind: RefusalKind, question: Question<unknown>): number {
  if (kind === 'busy' && question.hasSpare) return 0;
  // Had the first arrived after all, the answer to a second would read as a refusal of both.
  if (kind === 'lost' && isBroadcast(question)) return 0;
  // A gateway may time out on every range this wide.
  if (kind === 'lost' && question.method === 'eth_getLogs') return 1;
  return RETRIES[kind] ?? 0;
}

/** What a lasting refusal shows to be wrong with the node itself, if anything. */
function troubleIn({ kind, message }: NodeRefusal, { isRoutine }: Question<unknown>) {
  if (kind === 'busy') return new HongbaoError('limit-exceeded', RATE_LIMITED);
  if (kind === 'out-of-quota') return new HongbaoError('limit-exceeded', OUT_OF_QUOTA);
  return isRoutine ? new HongbaoError('network-unreachable', message) : undefined;
}
