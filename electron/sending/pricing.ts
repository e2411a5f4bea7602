import { Interface, type Transaction } from 'ethers';
import { ETH, formatAmount, type Currency } from '#shared/amount';
import { HongbaoError } from '#shared/errors';
import type { Address } from '#shared/primitives';
import { refusedAs, type Chain, type Fees } from '../chain/chain';
import { mostPerGas } from './fees';
import type { Call } from '../chain/reader';
import { buildTransaction, gasLimitFor } from './transactions';

const OP_STACK_FEE_ORACLE = '0x420000000000000000000000000000000000000F';
const feeOracle = new Interface(['function getL1Fee(bytes) view returns (uint256)']);

export interface Price {
  gasLimit: bigint;
  fees: Fees;
}

export async function priceCall(chain: Chain, from: Address, call: Call): Promise<Price> {
  const [gasLimit, fees] = await Promise.all([gasLimitFor(chain, from, call), chain.fees()]);
  return { gasLimit, fees };
}

/**
 * What an OP Stack rollup charges for posting a transaction, on top of its gas. Elsewhere, nothing.
 * The node is shown the call, so this is only for one that holds no secret.
 */
export async function postingFee(chain: Chain, call: Call, price: Price): Promise<bigint> {
  const { unsignedSerialized } = buildTransaction(chain, call, { ...price, nonce: 0 });
  const data = feeOracle.encodeFunctionData('getL1Fee', [unsignedSerialized]);
  const answer = await chain.call({ to: OP_STACK_FEE_ORACLE, data }).catch(refusedAs('0x'));
  return answer.length === 66 ? BigInt(answer) : 0n;
}

/** The posting fee has no cap and moves with another chain's prices, so twice it is set aside. */
export function highestFee({ gasLimit, fees }: Price, posting: bigint): bigint {
  return gasLimit * mostPerGas(fees) + 2n * posting;
}

/** The most ETH that a signed transaction can take. */
export function highestCost({ value, gasLimit, maxFeePerGas, gasPrice }: Transaction): bigint {
  return value + gasLimit * (maxFeePerGas ?? gasPrice ?? 0n);
}

export function shortOf(what: string, needed: bigint, free: bigint, currency: Currency = ETH) {
  const [need, have] = [formatAmount(needed, currency), formatAmount(free, currency)];
  return new HongbaoError(
    'insufficient-funds',
    `${what} needs ${need}, but this account has ${have} to spend.`,
  );
}
