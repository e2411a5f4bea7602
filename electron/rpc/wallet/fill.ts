import type { Chain } from '../../chain/chain';
import { quantity } from '#shared/primitives';
import { PLAIN_TRANSFER_GAS } from '../../sending/transactions';
import { assertChain, hasBlobs, toTransaction } from '../requests/transaction-args';
import type { TransactionArgs } from '../requests/transaction-args';
import { requestJson } from '../requests/transaction-json';

async function missingFees(args: TransactionArgs, chain: Chain): Promise<Partial<TransactionArgs>> {
  const { type, gasPrice, maxFeePerGas: most, maxPriorityFeePerGas: tip } = args;
  if (gasPrice !== undefined || (most !== undefined && tip !== undefined)) return {};
  if (type === 0 || type === 1) {
    return { gasPrice: await chain.node.request('eth_gasPrice', [], quantity) };
  }
  const market = await chain.fees();
  if ('gasPrice' in market) return market;
  const usualTip = market.maxPriorityFeePerGas;
  if (most !== undefined) return { maxPriorityFeePerGas: usualTip < most ? usualTip : most };
  const chosenTip = tip ?? usualTip;
  return {
    maxFeePerGas: market.maxFeePerGas - usualTip + chosenTip,
    maxPriorityFeePerGas: chosenTip,
  };
}

async function estimateGas(args: TransactionArgs, chain: Chain): Promise<bigint> {
  const json = requestJson(toTransaction(args, chain.network.chainId), args);
  const { from, to, value, data, accessList, authorizationList, blobVersionedHashes } = json;
  // With prices in it, a node would hold the estimate to what the account can pay at its gas cap.
  const call = {
    from,
    to,
    value,
    authorizationList,
    blobVersionedHashes,
    data: data ?? undefined,
    accessList: accessList?.length ? accessList : undefined,
  };
  const estimate = await chain.node.request('eth_estimateGas', [call], quantity);
  return estimate === PLAIN_TRANSFER_GAS ? estimate : (estimate * 6n) / 5n;
}

/** Adds the nonce, fees and gas that the caller left out, from the user's node. */
export async function fill(asked: TransactionArgs, chain: Chain): Promise<TransactionArgs> {
  assertChain(asked.chainId, chain.network.chainId);
  const [nonce, fees] = await Promise.all([
    asked.nonce ?? chain.nonce(asked.from.address, 'pending').then(BigInt),
    missingFees(asked, chain),
  ]);
  const args = { ...asked, ...fees, nonce };
  if (hasBlobs(args)) {
    args.maxFeePerBlobGas ??= 2n * (await chain.node.request('eth_blobBaseFee', [], quantity));
  }
  return { ...args, gas: args.gas ?? (await estimateGas(args, chain)) };
}
