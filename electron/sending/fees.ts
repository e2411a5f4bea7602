import type { Transaction } from 'ethers';
import type { Fees } from '../chain/schemas';
import { larger } from './gas';

/** Nodes replace a pending transaction only for at least a tenth more. */
const outbid = (fee: bigint | null) => ((fee ?? 0n) * 9n) / 8n + 1n;

export function mostPerGas(fees: {
  maxFeePerGas?: bigint | null;
  gasPrice?: bigint | null;
}): bigint {
  return fees.maxFeePerGas ?? fees.gasPrice ?? 0n;
}

/** The cap is twice the base fee plus the tip, and what is paid is once the base fee plus the tip. */
export function likelyPerGas(fees: Fees): bigint {
  return 'gasPrice' in fees ? fees.gasPrice : (fees.maxFeePerGas + fees.maxPriorityFeePerGas) / 2n;
}

/** Fees that a node will take in place of `pending`'s, and that meet today's market. */
export function replacementFees(pending: Transaction, market: Fees): Fees {
  const most = larger(mostPerGas(market), outbid(mostPerGas(pending)));
  if ('gasPrice' in market) return { gasPrice: most };
  const oldTip = pending.maxPriorityFeePerGas ?? pending.gasPrice;
  const tip = larger(market.maxPriorityFeePerGas, outbid(oldTip));
  return { maxFeePerGas: most, maxPriorityFeePerGas: tip };
}
