import { ETH, formatAmount } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import type { Chain } from '../chain/chain';
import { replacementFees } from './fees';
import { callOf, gasLimitFor } from './transactions';
import type { Draft } from './draft';
import { waitingVersion, type Entry } from './entry';
import { highestFee, postingFee, shortOf } from './pricing';

export type Replacement = 'speed-up' | 'cancel';

const SPEEDS_UP = 'This replaces your pending transaction with the same one at a higher fee.';
const CANCELS =
  'This tries to cancel your pending transaction, by sending nothing to yourself in its place ' +
  'at a higher fee. The original may still be mined first.';
const RISKS_STAKE = 'If your secret is not on-chain by the deadline, you may forfeit your stake.';

export function tooLate(): HongbaoError {
  return new HongbaoError('invalid-input', 'That transaction is no longer waiting for a block.');
}

/** What to sign in a waiting transaction's place. `free` is the ETH that no other one has claimed. */
export async function draftReplacement(
  chain: Chain,
  entry: Entry,
  how: Replacement,
  free: bigint,
): Promise<Draft> {
  const waiting = waitingVersion(entry);
  if (!waiting) throw tooLate();
  const { transaction, purpose } = waiting;
  const isCancellation = how === 'cancel' || waiting.isCancellation;
  const { type, accessList } = transaction;
  if (!isCancellation && ((type ?? 0) > 2 || accessList?.length)) {
    const message =
      'Hongbao cannot rebuild this transaction. Speed it up in the program that made it.';
    throw new HongbaoError('unsupported', message);
  }
  const call = isCancellation ? { to: entry.from, value: 0n } : callOf(transaction);
  const gasLimit = await gasLimitFor(chain, entry.from, call);
  const price = { gasLimit, fees: replacementFees(transaction, await chain.fees()) };
  const draft = { call, ...price, purpose, isCancellation };

  const posting = purpose.kind === 'payment' ? await postingFee(chain, call, price) : 0n;
  const fee = highestFee(price, posting);
  const { value = 0n } = call;
  if (value + fee <= free) {
    const risk = isCancellation && purpose.kind === 'reveal' ? [RISKS_STAKE] : [];
    return { ...draft, warnings: [isCancellation ? CANCELS : SPEEDS_UP, ...risk] };
  }
  if (purpose.kind !== 'payment' || !purpose.isEverything || free <= fee)
    throw shortOf('At the higher fee, it', value + fee, free);

  const amount = free - fee;
  const less = formatAmount(value - amount, ETH);
  return {
    ...draft,
    call: { ...call, value: amount },
    purpose: { ...purpose, amount },
    warnings: [`This replaces your pending payment with one of ${less} less, to pay a higher fee.`],
  };
}
