import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { HongbaoError, toFailure, type ErrorCode } from '#shared/errors';
import type { NodeHealth } from '#shared/network';
import { withoutKeys } from '#shared/node-url';
import { hexSchema, quantity } from '#shared/primitives';
import { visible, withoutLongHex } from '#shared/text';
import { parseNodeUrl } from '#shared/url';
import { systemErrorCode } from '../../storage/files';
import { Emitter } from '../../support/emitter';
import { backOffMs } from '../../support/loop';
import type { Send } from './http-transport';
import { openTransport, type Transport } from './transport';

const SLOW_MS = 3000;
const RATE_LIMIT_RETRIES = 4;
/** A gateway can change nodes behind one connection, so the chain id is also checked this often. */
const RECHECK_MS = 15_000;

const RATE_LIMITED = 'The node is limiting our requests. Hongbao will keep trying, more slowly.';
const TROUBLES: Partial<Record<ErrorCode, NodeHealth['state']>> = {
  'wrong-network': 'wrong-chain',
  'limit-exceeded': 'rate-limited',
};

const replySchema = z.union([
  z.object({
    error: z.object({
      code: z.number(),
      message: z.string(),
      data: hexSchema.optional().catch(undefined),
    }),
  }),
  z.object({ result: z.unknown().nonoptional() }),
]);

/** The node answered, and its answer was no. */
export class NodeRefusal extends HongbaoError {
  /** `revertData` is what a reverted call returned. */
  constructor(
    readonly reason: string,
    readonly revertData?: string,
  ) {
    // A node may quote the request, and calldata can hold a secret.
    const quoted = withoutLongHex(visible(reason.slice(0, 300)));
    super('transaction-failed', `The node refused: ${quoted}`);
  }
}

/** JSON-RPC to one chain, over whatever connection it takes, with the node's health kept in view. */
export class NodeConnection {
  readonly healthChanged = new Emitter();
  #health: NodeHealth = { state: 'connecting' };
  #link?: Promise<Transport> | undefined;
  #url?: URL;
  #checkedAt = 0;
  #recheck?: Promise<void> | undefined;
  #failures = 0;
  #outage?: { error: HongbaoError; until: number } | undefined;
  #closed = false;

  /** With no `chainId`, whichever chain answers is accepted. */
  constructor(
    private readonly locate: () => Promise<string>,
    private readonly chainId?: bigint,
  ) {}

  get health(): NodeHealth {
    return this.#health;
  }

  async request<T>(method: string, params: unknown[], schema: z.ZodType<T>): Promise<T> {
    if (this.#closed) throw new HongbaoError('cancelled', 'The connection to the node was closed.');
    // Failing at once while backing off keeps callers responsive; they all ask again later.
    if (this.#outage && performance.now() < this.#outage.until) throw this.#outage.error;

    const isReused = this.#link !== undefined;
    const link = (this.#link ??= this.#connect());
    try {
      const transport = await link;
      if (transport.isOpen() || !isReused) {
        if (performance.now() - this.#checkedAt > RECHECK_MS) await this.#checkAgain(transport);
        return await this.#ask(transport.send, method, params, schema);
      }
    } catch (error) {
      throw error instanceof NodeRefusal ? error : this.#lose(link, error);
    }
    // Nodes hang up on idle WebSockets. That is no outage.
    if (this.#link === link) this.#dropLink();
    return this.request(method, params, schema);
  }

  /** Has the next request find the node afresh, without waiting out a back-off. */
  reconnect(): void {
    this.#dropLink();
    this.#outage = undefined;
    this.#failures = 0;
  }

  close(): void {
    this.#closed = true;
    this.#dropLink();
  }

  async #connect(): Promise<Transport> {
    this.#url = parseNodeUrl(await this.locate());
    // The transport checks each connection that it opens.
    this.#checkedAt = performance.now();
    return openTransport(this.#url, (send) => this.#checkChain(send));
  }

  #checkAgain({ send }: Transport): Promise<void> {
    return (this.#recheck ??= this.#checkChain(send).finally(() => (this.#recheck = undefined)));
  }

  async #checkChain(send: Send): Promise<void> {
    const found = await this.#ask(send, 'eth_chainId', [], quantity).catch((error: unknown) => {
      // A node that will not even say this, as for a bad API key, is as good as down.
      throw error instanceof NodeRefusal
        ? new HongbaoError('network-unreachable', error.message)
        : error;
    });
    if (this.chainId !== undefined && found !== this.chainId) {
      const message = `The node is on chain ${found}, not chain ${this.chainId}. Check its URL.`;
      throw new HongbaoError('wrong-network', message);
    }
    this.#checkedAt = performance.now();
  }

  async #ask<T>(send: Send, method: string, params: unknown[], schema: z.ZodType<T>) {
    for (let attempt = 1; ; attempt++) {
      const began = performance.now();
      const slow = setTimeout(() => this.#report({ state: 'slow' }), SLOW_MS);
      const raw = await send(method, params).finally(() => clearTimeout(slow));
      const reply = replySchema.safeParse(raw).data;
      if (!reply) throw new Error('its answer is not JSON-RPC');

      if ('error' in reply && isRateLimit(reply.error)) {
        this.#report({ state: 'rate-limited', problem: RATE_LIMITED });
        if (attempt > RATE_LIMIT_RETRIES) throw new HongbaoError('limit-exceeded', RATE_LIMITED);
        await sleep(backOffMs(attempt));
        continue;
      }

      const result = 'result' in reply ? schema.safeParse(reply.result) : reply;
      if ('success' in result && !result.success)
        throw new Error(`its answer to ${method} makes no sense`);
      if (method !== 'eth_chainId') {
        this.#failures = 0;
        this.#report({ state: performance.now() - began > SLOW_MS ? 'slow' : 'ok' });
      }
      if ('success' in result) return result.data;
      throw new NodeRefusal(this.#withoutKeys(result.error.message), result.error.data);
    }
  }

  #lose(link: Promise<Transport>, cause: unknown): HongbaoError {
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
    const why = this.#withoutKeys(systemErrorCode(cause) ?? toFailure(cause).message);
    // All that a refused WebSocket handshake tells of itself.
    if (why.endsWith('response: 429')) return new HongbaoError('limit-exceeded', RATE_LIMITED);
    return new HongbaoError('network-unreachable', `The node is not answering (${why}).`);
  }

  #withoutKeys(text: string): string {
    return this.#url ? withoutKeys(text, this.#url) : text;
  }

  #dropLink(): void {
    this.#link?.then((transport) => transport.close()).catch(() => undefined);
    this.#link = undefined;
  }

  #report(health: NodeHealth): void {
    if (health.state === this.#health.state && health.problem === this.#health.problem) return;
    this.#health = health;
    this.healthChanged.emit();
  }
}

function isRateLimit({ code, message }: { code: number; message: string }): boolean {
  // A contract chooses the words of its own revert.
  if (/revert/i.test(message)) return false;
  return code === 429 || /rate.?limit|too many requests|request (rate|count|limit)/i.test(message);
}
