import * as z from 'zod';
import type { Caller } from '#shared/caller';
import { toFailure } from '#shared/errors';
import { parseExactJson } from '#shared/exact-json';
import type { AuditLog } from '../audit/audit-log';
import { AuditFailure, Trail, Withdrawal } from '../audit/trail';
import { childController } from '../support/abort';
import type { Admission } from './admission';
import type { Api, Call } from './api';
import { RPC, RpcError, type WireError } from './errors';
import { parseError } from './json-splitter';
import { DEFAULT_TIMEOUT_MS, MAX_BATCH, MAX_DEPTH, MAX_REPLY_BYTES } from './limits';

/** A flood is logged this often for each reason, so that it cannot fill the disk. */
const TURNED_AWAY_EVERY_MS = 10_000;

const idSchema = z.object({ id: z.union([z.string(), z.number(), z.bigint(), z.null()]) });
const requestSchema = z.object({
  jsonrpc: z.literal('2.0'),
  method: z.string().min(1),
  params: z.unknown().optional(),
});

type Context = Pick<Call, 'caller' | 'signal' | 'expiresAt'>;

export interface DispatcherOptions {
  admission: Admission;
  audit: AuditLog | undefined;
  timeoutMs?: number | undefined;
  /** Hears of failures whose details are the user's business and not the caller's. */
  onFault?: (problem: string) => void;
}

const reply = (id: string, outcome: { result: unknown } | { error: WireError }) =>
  `{"jsonrpc":"2.0","id":${id},${JSON.stringify(outcome).slice(1)}`;

const wire = ({ rpcCode, message }: RpcError) => ({ code: rpcCode, message });

/** JSON-RPC 2.0 for one API, whatever carries it. */
export class Dispatcher {
  readonly #turnedAwayAt = new Map<string, number>();
  readonly #underWay = new Set<Promise<unknown>>();

  constructor(
    private readonly api: Api,
    private readonly options: DispatcherOptions,
  ) {}

  /** The reply to one JSON text. There is none to a notification. */
  async respond(text: string, caller: Caller, hungUp: AbortSignal): Promise<string | undefined> {
    let exact: unknown;
    try {
      exact = parseExactJson(text, { what: 'The request', maxDepth: MAX_DEPTH });
    } catch {
      return this.turnAway(parseError(), caller);
    }
    const plain: unknown = JSON.parse(text);
    const { timeoutMs = DEFAULT_TIMEOUT_MS } = this.options;
    const ended = childController(hungUp);
    const timer = setTimeout(() => ended.abort(new Withdrawal('timeout')), timeoutMs);
    const context = { caller, signal: ended.signal, expiresAt: Date.now() + timeoutMs };
    try {
      return await this.#track(
        Array.isArray(exact) && Array.isArray(plain)
          ? this.#batch(exact, plain, context)
          : this.#single(exact, plain, context),
      );
    } finally {
      clearTimeout(timer);
      ended.abort();
    }
  }

  /** Logs something that never became a call, and gives the reply to it. */
  turnAway(error: RpcError, caller: Caller, id = 'null'): string {
    const now = performance.now();
    if (now - (this.#turnedAwayAt.get(error.message) ?? -Infinity) > TURNED_AWAY_EVERY_MS) {
      this.#turnedAwayAt.set(error.message, now);
      void this.#track(new Trail(this.options.audit, 'turned away', caller).failed(error));
    }
    return reply(id, { error: wire(error) });
  }

  /** Resolves when every call so far has ended. */
  async settled(): Promise<void> {
    await Promise.allSettled(this.#underWay);
  }

  #track<T>(work: Promise<T>): Promise<T> {
    this.#underWay.add(work);
    return work.finally(() => this.#underWay.delete(work));
  }

  /** In order, as in geth, and with one time limit for all. */
  async #batch(exact: unknown[], plain: unknown[], context: Context) {
    if (exact.length === 0 || exact.length > MAX_BATCH) {
      const message = exact.length === 0 ? 'empty batch' : 'batch too large';
      return this.turnAway(new RpcError(RPC.invalidRequest, message), context.caller);
    }
    const replies = [];
    let size = 0;
    for (const [index, each] of exact.entries()) {
      const text = await this.#single(each, plain[index], context, size > MAX_REPLY_BYTES);
      if (text !== undefined) replies.push(text);
      size += text?.length ?? 0;
    }
    return replies.length > 0 ? `[${replies.join()}]` : undefined;
  }

  async #single(exact: unknown, plain: unknown, context: Context, isFull = false) {
    const given = (idSchema.safeParse(exact).data ?? idSchema.safeParse(plain).data)?.id;
    const id = typeof given === 'bigint' ? String(given) : JSON.stringify(given ?? null);
    const request = requestSchema.safeParse(exact).data;
    const refuse = (error: RpcError) => this.turnAway(error, context.caller, id);
    if (!request) return refuse(new RpcError(RPC.invalidRequest, 'invalid request'));
    // Nobody would hear the answer, so nobody is asked.
    if (given === undefined) return undefined;
    if (isFull) return refuse(new RpcError(RPC.tooLarge, 'response too large'));

    const { methods } = this.api;
    const method = Object.hasOwn(methods, request.method) ? methods[request.method] : undefined;
    let leave: () => void;
    try {
      leave = this.options.admission.admit(method?.kind === 'asks');
    } catch (error) {
      if (error instanceof RpcError) return refuse(error);
      throw error;
    }

    const log = method?.kind === 'read' ? undefined : this.options.audit;
    const trail = new Trail(log, request.method, context.caller);
    try {
      const result = await trail.follow(() => {
        context.signal.throwIfAborted();
        if (!method) throw this.api.noSuchMethod(request.method.slice(0, 100));
        const params: unknown = request.params ?? [];
        const plainParams: unknown = requestSchema.parse(plain).params ?? [];
        if (!Array.isArray(params) || !Array.isArray(plainParams)) {
          throw new RpcError(RPC.invalidParams, 'non-array args');
        }
        return method.run({ ...context, params, plainParams, trail });
      });
      return reply(id, { result: result ?? null });
    } catch (error) {
      return reply(id, { error: this.#explain(error) });
    } finally {
      leave();
    }
  }

  #explain(error: unknown): WireError {
    if (error instanceof RpcError) return wire(error);
    if (error instanceof Withdrawal) return { code: RPC.timeout, message: 'request timed out' };
    const { code, message } = toFailure(error);
    if (code !== 'rejected') this.options.onFault?.(message);
    if (!(error instanceof AuditFailure)) return this.api.explain(error);
    return { code: RPC.failed, message: 'the audit log cannot be written' };
  }
}
