import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import { HongbaoError, toFailure } from '#shared/errors';
import type { NodeHealth } from '#shared/network';
import { visible } from '#shared/text';
import { parseNodeUrl } from '#shared/url';
import { systemErrorCode } from '../../storage/files';
import { Emitter } from '../../support/emitter';
import { backOffMs } from '../../support/loop';
import { openTransport, type Transport } from './transport';

const SLOW_MS = 3000;
const RATE_LIMIT_RETRIES = 4;
/** HTTP hides when a connection is new, so there the chain id is also checked this often. */
const RECHECK_MS = 15_000;

const replySchema = z.union([
  z.object({ error: z.object({ code: z.number(), message: z.string() }) }),
  z.object({ result: z.unknown().nonoptional() }),
]);

export const quantity = z
  .string()
  .regex(/^0x[0-9a-f]{1,64}$/i)
  .transform((text) => BigInt(text));

/** The node answered, and its answer was no. */
export class NodeRefusal extends HongbaoError {
  constructor(readonly reason: string) {
    // A node may quote the request, and calldata can hold a secret.
    const quoted = visible(reason.slice(0, 300)).replace(/(0x)?[0-9a-f]{64,}/gi, '…');
    super('transaction-failed', `The node refused: ${quoted}`);
  }
}

/** JSON-RPC to one chain, over whatever connection it takes, with the node's health kept in view. */
export class NodeConnection {
  readonly healthChanged = new Emitter();
  #health: NodeHealth = { state: 'connecting' };
  #link?: Promise<Transport> | undefined;
  #checkedAt = 0;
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

    const link = (this.#link ??= this.#connect());
    try {
      const transport = await link;
      if (performance.now() - this.#checkedAt > RECHECK_MS) await this.#checkChain(transport);
      return await this.#ask(transport, method, params, schema);
    } catch (error) {
      if (error instanceof NodeRefusal && this.#checkedAt > 0) throw error;
      throw this.#lose(link, error);
    }
  }

  close(): void {
    this.#closed = true;
    this.#dropLink();
  }

  async #connect(): Promise<Transport> {
    this.#checkedAt = 0;
    const transport = await openTransport(parseNodeUrl(await this.locate()));
    await this.#checkChain(transport).catch((error: unknown) => {
      transport.close();
      throw error;
    });
    return transport;
  }

  async #checkChain(transport: Transport): Promise<void> {
    const found = await this.#ask(transport, 'eth_chainId', [], quantity);
    if (this.chainId !== undefined && found !== this.chainId) {
      const message = `The node is on chain ${found}, not chain ${this.chainId}. Check its URL.`;
      throw new HongbaoError('wrong-network', message);
    }
    this.#checkedAt = performance.now();
  }

  async #ask<T>(transport: Transport, method: string, params: unknown[], schema: z.ZodType<T>) {
    for (let attempt = 1; ; attempt++) {
      const began = performance.now();
      const slow = setTimeout(() => this.#report({ state: 'slow' }), SLOW_MS);
      const raw = await transport.send(method, params).finally(() => clearTimeout(slow));
      const reply = replySchema.safeParse(raw).data;
      if (!reply) throw new Error('its answer is not JSON-RPC');

      if ('error' in reply && isRateLimit(reply.error)) {
        const problem = 'The node is limiting our requests. Hongbao will keep trying, more slowly.';
        this.#report({ state: 'rate-limited', problem });
        if (attempt > RATE_LIMIT_RETRIES) throw new HongbaoError('limit-exceeded', problem);
        await sleep(backOffMs(attempt));
        continue;
      }

      if (this.#checkedAt > 0 && method !== 'eth_chainId') {
        this.#failures = 0;
        this.#report({ state: performance.now() - began > SLOW_MS ? 'slow' : 'ok' });
      }
      if ('error' in reply) throw new NodeRefusal(reply.error.message);
      const result = schema.safeParse(reply.result);
      if (!result.success) throw new Error(`its answer to ${method} makes no sense`);
      return result.data;
    }
  }

  #lose(link: Promise<Transport>, cause: unknown): HongbaoError {
    const why = systemErrorCode(cause) ?? toFailure(cause).message;
    const error =
      cause instanceof HongbaoError
        ? cause
        : new HongbaoError('network-unreachable', `The node is not answering (${why}).`);
    // Requests that fail together count as one failure.
    if (this.#link === link) {
      this.#dropLink();
      this.#outage = { error, until: performance.now() + backOffMs(++this.#failures) };
      const state = error.code === 'wrong-network' ? 'wrong-chain' : 'down';
      if (error.code !== 'limit-exceeded') this.#report({ state, problem: error.message });
    }
    return error;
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
  return code === 429 || /rate.?limit|too many requests|request rate/i.test(message);
}
