import * as z from 'zod';
import type { Caller } from '#shared/caller';
import { firstIssue } from '#shared/primitives';
import type { Trail } from '../audit/trail';
import { RPC, RpcError, type WireError } from './errors';

export interface Call {
  /** With whole numbers as exact `bigint`s. */
  params: unknown[];
  /** As `JSON.parse` reads them, for passing on. */
  plainParams: unknown[];
  caller: Caller;
  /** Aborts when the caller hangs up, or at `expiresAt`. */
  signal: AbortSignal;
  expiresAt: number;
  trail: Trail;
}

export interface Method {
  /** One that `asks` waits for a decision. A `read` of public data is left out of the audit log. */
  kind: 'asks' | 'answers' | 'read';
  run(call: Call): unknown;
}

export interface Api {
  methods: Record<string, Method>;
  noSuchMethod(name: string): RpcError;
  /** What the caller is told of a failure that is not an `RpcError`. */
  explain(error: unknown): WireError;
}

/** Positional parameters, refused in geth's words. A null is a parameter left out. */
function readParams<Schema extends z.ZodTuple>(schema: Schema, params: unknown[]) {
  const invalid = (message: string) => new RpcError(RPC.invalidParams, message);
  const { items } = schema.def;
  if (params.length > items.length) {
    throw invalid(`too many arguments, want at most ${items.length}`);
  }
  const given = items.map((_, index) => params[index] ?? undefined);
  const result = schema.safeParse(given);
  if (result.success) return result.data;

  const issues = result.error.issues.slice(0, 1);
  const index = Number(issues[0]?.path.shift());
  if (given[index] === undefined) throw invalid(`missing value for required argument ${index}`);
  throw invalid(`invalid argument ${index}: ${firstIssue(new z.ZodError(issues)).slice(0, 300)}`);
}

export function method<Schema extends z.ZodTuple>(
  kind: Method['kind'],
  schema: Schema,
  run: (params: z.output<Schema>, call: Call) => unknown,
): Method {
  return { kind, run: (call) => run(readParams(schema, call.params), call) };
}

export const NO_PARAMS = z.tuple([]);
