/** Stable: programs and the renderer branch on these, never on a message. */
export type ErrorCode =
  | 'invalid-input'
  | 'limit-exceeded'
  | 'not-found'
  | 'already-exists'
  | 'damaged'
  | 'unsupported'
  | 'newer-version'
  | 'file-failed'
  | 'unknown-account'
  | 'ambiguous-account'
  | 'wrong-password'
  | 'rejected'
  | 'cancelled'
  | 'bad-signature'
  | 'device-unavailable'
  | 'device-failed'
  | 'insufficient-funds'
  | 'network-unreachable'
  | 'wrong-network'
  | 'transaction-failed'
  | 'untrusted-contract'
  | 'provider-refused'
  | 'provider-misbehaved'
  | 'forbidden'
  | 'internal';

/** A failure whose message is one line for the user: the cause and, if there is one, the remedy. */
export class HongbaoError extends Error {
  override readonly name = 'HongbaoError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export interface Failure {
  code: ErrorCode;
  message: string;
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is HongbaoError {
  return error instanceof HongbaoError && codes.includes(error.code);
}

/** Any thrown value as data that is safe to show, log or send to a window. */
export function toFailure(error: unknown): Failure {
  if (error instanceof HongbaoError) return { code: error.code, message: error.message };
  if (!(error instanceof Error)) return { code: 'internal', message: 'Something went wrong.' };
  if (error.name === 'AbortError') return { code: 'cancelled', message: 'Cancelled.' };
  // A full ethers message quotes its arguments, and those can be secrets.
  const message = 'shortMessage' in error ? String(error.shortMessage) : error.message;
  return { code: 'syscall' in error ? 'file-failed' : 'internal', message };
}
