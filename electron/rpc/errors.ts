import { HongbaoError, type ErrorCode } from '#shared/errors';

/** JSON-RPC's own codes, geth's, and those of EIP-1193 and EIP-1474. */
export const RPC = {
  parse: -32700,
  invalidRequest: -32600,
  noSuchMethod: -32601,
  invalidParams: -32602,
  internal: -32603,
  failed: -32000,
  timeout: -32002,
  tooLarge: -32003,
  limit: -32005,
  reverted: 3,
  rejected: 4001,
  unauthorized: 4100,
  unsupported: 4200,
  disconnected: 4900,
} as const;

export interface WireError {
  code: number;
  message: string;
  data?: unknown;
}

/** A refusal that is already in the words that the caller gets. */
export class RpcError extends HongbaoError {
  constructor(
    readonly rpcCode: number,
    message: string,
    code: ErrorCode = 'invalid-input',
  ) {
    super(code, message);
  }
}

export const refusal = (message: string) => new RpcError(RPC.failed, message);
