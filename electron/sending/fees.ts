import type { Transaction } from 'ethers';
import type { Fees } from '../chain/chain';

const larger = (a: bigint, b: bigint) => (a > b ? a : b);

/** Nodes replace a pending transaction only for at least a tenth more. */
const outbid = (fee: bigint | null) => ((fee ?? 0n) * 9n) / 8n + 1n;

export function mostPerGas(fees: Fees): bigint {
  return 'gasPrice' in fees ? fees.gasPrice : fees.maxFeePerGas;
}

/** Fees that a node will take in place of `pending`'s, and that meet today's market. */
export function replacementFees(pending: Transaction, market: Fees): Fees {
  const most = larger(mostPerGas(market), outbid(pending.maxFeePerGas ?? pending.gasPrice));
  if ('gasPrice' in market) return { gasPrice: most };
  const oldTip = pending.maxPriorityFeePerGas ?? pending.gasPrice;
  const tip = larger(market.maxPriorityFeePerGas, outbid(oldTip));
  return { maxFeePerGas: most, maxPriorityFeePerGas: tip };
}
