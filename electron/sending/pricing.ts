import { Interface, type Transaction } from 'ethers';
import { formatAmount, type Currency } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import { coinOf } from '#shared/known-networks';
import type { Address } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import { refusedAs } from '../chain/node/refusal';
import type { Call } from '../chain/reader';
import type { Fees } from '../chain/schemas';
import { likelyPerGas, mostPerGas } from './fees';
import { gasFor, larger, smaller } from './gas';
import { buildTransaction } from './transactions';

const OP_STACK_FEE_ORACLE = '0x420000000000000000000000000000000000000F';
const feeOracle = new Interface(['function getL1Fee(bytes) view returns (uint256)']);

export interface Price {
  gasLimit: bigint;
  fees: Fees;
}

/** A call's price, and what it is likely to take of that. */
export interface Estimate extends Price {
  gas: bigint;
  /** What an OP Stack rollup charges for posting it, on top of its gas. Elsewhere, nothing. */
  posting: bigint;
}

export async function priceCall(
  chain: Chain,
  from: Address,
  call: Call,
  leastGasLimit?: bigint,
): Promise<Estimate> {
  const [gas, fees] = await Promise.all([gasFor(chain, from, call, leastGasLimit), chain.fees()]);
  const price = { gasLimit: gas.limit, fees };
  return { ...price, gas: gas.estimate, posting: await postingFee(chain, call, price) };
}

export async function postingFee(chain: Chain, call: Call, price: Price): Promise<bigint> {
  const shown = buildTransaction(chain, call.standIn ?? call, { ...price, nonce: 0 });
  const data = feeOracle.encodeFunctionData('getL1Fee', [shown.unsignedSerialized]);
  const answer = await chain.call({ to: OP_STACK_FEE_ORACLE, data }).catch(refusedAs('0x'));
  return answer.length === 66 ? BigInt(answer) : 0n;
}

/** The posting fee has no cap and moves with another chain's prices, so twice it is set aside. */
export function highestFee({ gasLimit, fees, posting }: Price & { posting: bigint }): bigint {
  return gasLimit * mostPerGas(fees) + 2n * posting;
}

export function likelyFee({ gas, fees, posting }: Estimate): bigint {
  return gas * likelyPerGas(fees) + posting;
}

/** The most of the chain's coin that a signed transaction can take. */
export function highestCost(transaction: Transaction): bigint {
  return transaction.value + transaction.gasLimit * mostPerGas(transaction);
}

/**
 * A node takes no transaction whose sender could not pay the most that it allows. So an account
 * that is short gives up first its margin of gas, and then its room for the base fee to rise.
 */
export function withinMeans(chain: Chain, estimate: Estimate, balance: bigint): Price {
  const { gas, fees, posting } = estimate;
  if (highestFee(estimate) <= balance) return estimate;
  if (likelyFee(estimate) > balance)
    throw shortOf('The fee', likelyFee(estimate), balance, coinOf(chain.network));

  const forGas = balance - posting;
  const gasLimit = smaller(estimate.gasLimit, larger(gas, forGas / larger(mostPerGas(fees), 1n)));
  if ('gasPrice' in fees) return { gasLimit, fees };
  return {
    gasLimit,
    fees: { ...fees, maxFeePerGas: smaller(fees.maxFeePerGas, forGas / gasLimit) },
  };
}

export function shortOf(what: string, needed: bigint, free: bigint, currency: Currency) {
  const [need, have] = [formatAmount(needed, currency), formatAmount(free, currency)];
  return new HongbaoError(
    'insufficient-funds',
    `${what} needs ${need}, but this account has ${have} to spend.`,
  );
}
