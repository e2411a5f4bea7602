import { HongbaoError } from '#shared/errors';
import type { Address, Hex } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { isReveal, standingVersion, type Entry } from './entry';

const QUEUED =
  'An earlier transaction from this account is still pending, and this one cannot be mined ' +
  'before it. You can speed that one up under Payments.';
const DISPLACES =
  'This has the nonce of a transaction that is pending under Payments. Only one of the two can be mined.';

/** How many of an account's transactions the node has mined, and how many it knows of. */
export interface Counts {
  mined: number;
  known: number;
  /** See `Chain.origin`. */
  origin: Hex | undefined;
}

export interface NonceWish {
  from: Address;
  /** Chosen by another program. */
  nonce?: number | undefined;
  isUrgent: boolean;
}

export interface NonceChoice {
  nonce: number;
  /** The waiting entry that has it too. */
  displaces?: Entry | undefined;
  warnings: string[];
}

/** A backend that is behind can count fewer than were seen `before`, and is not believed. */
export async function countsOf(chain: Chain, from: Address, before?: Counts): Promise<Counts> {
  const [mined, known, origin] = await Promise.all([
    chain.nonce(from, 'latest'),
    chain.nonce(from, 'pending'),
    chain.origin(),
  ]);
  return { mined, known: Math.max(mined, known, before?.known ?? 0), origin };
}

/**
 * The nonce that another program asks for, or else the first free one. The node may have lost, or
 * not yet seen, some of the `live` entries, which come in order.
 */
export function chooseNonce({ mined, known }: Counts, live: Entry[], wish: NonceWish): NonceChoice {
  const holders = live.filter(
    (entry) => entry.sighting ?? (!entry.isDisplaced && standingVersion(entry)),
  );
  // What the node will not take back must not keep a reveal waiting for ever.
  const givesWay = (entry: Entry) =>
    wish.isUrgent && entry.problem !== undefined && !isReveal(entry);
  const free = holders
    .filter((entry) => !givesWay(entry))
    .reduce((next, { nonce }) => (nonce === next ? next + 1 : next), known);
  const nonce = wish.nonce ?? free;
  const displaces = nonce < mined ? undefined : holders.findLast((entry) => entry.nonce === nonce);
  if (displaces && isReveal(displaces)) {
    const message = `Nonce ${nonce} is held by a game's reveal, and replacing it could cost a stake.`;
    throw new HongbaoError('invalid-input', message);
  }
  const warnings = [...(displaces ? [DISPLACES] : []), ...(nonce > mined ? [QUEUED] : [])];
  return { nonce, displaces, warnings };
}
