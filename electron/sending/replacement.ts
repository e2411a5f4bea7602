import type { Transaction } from 'ethers';
import { formatAmount } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import { coinOf } from '#shared/known-networks';
import type { Fees } from '../chain/schemas';
import type { Chain } from '../chain/chain';
import { likelyPerGas, mostPerGas, replacementFees } from './fees';
import { gasFor, smaller } from './gas';
import { callOf } from './transactions';
import type { Draft } from './draft';
import { savesStake, waitingVersion, type Entry, type Version } from './entry';
import { highestFee, postingFee, shortOf } from './pricing';

export type Replacement = 'speed-up' | 'cancel';

const SPEEDS_UP = 'This replaces your pending transaction with the same one at a higher fee.';
const CANCELS =
  'This tries to cancel your pending transaction, by sending nothing to yourself in its place ' +
  'at a higher fee. The original may still be mined first.';
const RISKS_STAKE = 'If your secret is not on-chain by the deadline, you may forfeit your stake.';

const STUCK_AFTER_MS = 45_000;
/** A node that never mines must not be able to bid the account's balance away. */
const MOST_TIMES_MARKET = 4n;

/** Whether a waiting version has waited long, or cannot be mined at today's fees. */
export function isStuck(version: Version & { transaction: Transaction }, market: Fees): boolean {
  const isOutbid = mostPerGas(version.transaction) < likelyPerGas(market);
  return isOutbid || Date.now() - (version.signedAt ?? 0) > STUCK_AFTER_MS;
}

export function isWorthRaising(transaction: Transaction, market: Fees): boolean {
  return mostPerGas(replacementFees(transaction, market)) <= mostPerGas(market) * MOST_TIMES_MARKET;
}

/** To save a stake, room for the base fee to rise is given up if the account cannot pay for it. */
function affordable(market: Fees, perGas: bigint): Fees {
  if ('gasPrice' in market || perGas < likelyPerGas(market)) return market;
  return { ...market, maxFeePerGas: smaller(market.maxFeePerGas, perGas) };
}

export class TooLate extends HongbaoError {
  constructor() {
    super('invalid-input', 'That transaction is no longer waiting for a block.');
  }
}

/** What to sign in a waiting transaction's place. `free` is the balance that no other one has claimed. */
export async function draftReplacement(
  chain: Chain,
  entry: Entry,
  how: Replacement,
  free: bigint,
): Promise<Draft> {
  const waiting = waitingVersion(entry);
  if (!waiting) throw new TooLate();
  const { transaction, purpose } = waiting;
  const isCancellation = how === 'cancel' || waiting.isCancellation;
  const { type, accessList } = transaction;
  if (!isCancellation && ((type ?? 0) > 2 || accessList?.length)) {
    const message =
      'Hongbao cannot rebuild this transaction. Speed it up in the program that made it.';
    throw new HongbaoError('unsupported', message);
  }
  const call = isCancellation ? { to: entry.from, value: 0n } : callOf(transaction);
  const gasLimit = isCancellation
    ? (await gasFor(chain, entry.from, call)).limit
    : transaction.gasLimit;
  const market = await chain.fees();
  const fees = replacementFees(
    transaction,
    savesStake(purpose) ? affordable(market, free / gasLimit) : market,
  );
  const price = { gasLimit, fees };
  const draft = { call, ...price, purpose, isCancellation };

  const posting = purpose.kind === 'payment' ? await postingFee(chain, call, price) : 0n;
  const fee = highestFee({ ...price, posting });
  const coin = coinOf(chain.network);
  const { value = 0n } = call;
  if (value + fee <= free) {
    const risk = isCancellation && purpose.kind === 'reveal' ? [RISKS_STAKE] : [];
    return { ...draft, warnings: [isCancellation ? CANCELS : SPEEDS_UP, ...risk] };
  }
  if (purpose.kind !== 'payment' || !purpose.isEverything || free <= fee)
    throw shortOf('At the higher fee, it', value + fee, free, coin);

  const amount = free - fee;
  const less = formatAmount(value - amount, coin);
  return {
    ...draft,
    call: { ...call, value: amount },
    purpose: { ...purpose, amount },
    warnings: [`This replaces your pending payment with one of ${less} less, to pay a higher fee.`],
  };
}
