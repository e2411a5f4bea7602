import { HongbaoError } from '#shared/errors';
import { visible, withoutLongHex } from '#shared/text';

export type RefusalKind =
  /** The EVM ran the call, and it failed. Any node would say so. */
  | 'reverted'
  /** The transaction or the request is not valid. Any node would say so. */
  | 'invalid'
  /** The node already has the transaction. */
  | 'duplicate'
  /** This node has no such method, or no such old data. Another may. */
  | 'lacking'
  /** It is limiting our requests. */
  | 'busy'
  | 'out-of-quota'
  /** A gateway's own trouble. The node behind it may have had the request. */
  | 'lost'
  /** Words that are not known here, as from a backend that is a block behind. */
  | 'unclear';

/** Something answered, and its answer was no. */
export class NodeRefusal extends HongbaoError {
  /** `revertData` is what a reverted call returned. */
  constructor(
    readonly kind: RefusalKind,
    readonly reason: string,
    readonly revertData?: string,
  ) {
    // A node may quote the request, and calldata can hold a secret.
    const quoted = visible(withoutLongHex(reason).slice(0, 300));
    const isVerdict = kind === 'reverted' || kind === 'invalid';
    super(isVerdict ? 'transaction-failed' : 'network-unreachable', `The node refused: ${quoted}`);
  }
}

/** For `catch`: takes a refusal of these kinds, or of any, as this value. */
export function refusedAs<T>(fallback: T, ...kinds: RefusalKind[]): (error: unknown) => T {
  return (error) => {
    if (error instanceof NodeRefusal && (kinds.length === 0 || kinds.includes(error.kind)))
      return fallback;
    throw error;
  };
}
