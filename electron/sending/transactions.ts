import { Transaction } from 'ethers';
import type { Chain } from '../chain/chain';
import type { Call } from '../chain/reader';
import type { Fees } from '../chain/schemas';

export function buildTransaction(
  chain: Chain,
  { to, data, value }: Call,
  { nonce, gasLimit, fees }: { nonce: number; gasLimit: bigint; fees: Fees },
): Transaction {
  const type = 'gasPrice' in fees ? 0 : 2;
  const { chainId } = chain.network;
  return Transaction.from({ type, chainId, nonce, to, data, value, gasLimit, ...fees });
}

export function callOf({ to, data, value }: Transaction): Call {
  return { to: to ?? undefined, data, value };
}
