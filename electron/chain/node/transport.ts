export const TIMEOUT_MS = 20_000;
export const MAX_REPLY_BYTES = 32 * 2 ** 20;

export interface RpcRequest {
  method: string;
  params: unknown[];
}

/** Whatever came back, which need not be JSON-RPC. */
export interface RawReply {
  /** Undefined if the body is not JSON. */
  json: unknown;
  http?: { status: number; retryAfterMs: number };
}

/** Carries JSON-RPC to one URL. Redirects are not followed: only configured hosts are contacted. */
export interface Transport {
  /** Rejects if no reply came. The signal is this request's alone. */
  send(request: RpcRequest, signal: AbortSignal): Promise<RawReply>;
  /** False once the node has hung up unannounced. It may then be another node that answers next. */
  isIntact(): boolean;
  close(): void;
}
