import type { Chain } from '../../chain/chain';
import { quantity } from '#shared/primitives';
import { mostPerGas } from '../../sending/fees';
import { gasForJson, larger, smaller } from '../../sending/gas';
import { countsOf } from '../../sending/nonces';
import type { Outbox } from '../../sending/outbox';
import { assertChain, hasBlobs, toTransaction } from '../requests/transaction-args';
import type { TransactionArgs } from '../requests/transaction-args';
import { requestJson } from '../requests/transaction-json';

async function missingFees(args: TransactionArgs, chain: Chain): Promise<Partial<TransactionArgs>> {
  const { type, gasPrice, maxFeePerGas: most, maxPriorityFeePerGas: tip } = args;
  if (gasPrice !== undefined || (most !== undefined && tip !== undefined)) return {};
  if (type === 0 || type === 1) {
    return { gasPrice: await chain.gasPrice() };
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
  const [{ estimate, limit }, balance] = await Promise.all([
    gasForJson(chain, call),
    chain.balance(args.from.address),
  ]);
  // The margin gives way before the account is called too poor to send.
  const affordable = (balance - (args.value ?? 0n)) / larger(mostPerGas(args), 1n);
  return larger(estimate, smaller(limit, affordable));
}

async function nextNonce({ from }: TransactionArgs, chain: Chain, outbox: Outbox): Promise<bigint> {
  const wish = { from: from.address, isUrgent: false };
  return BigInt((await outbox.chooseNonce(chain, await countsOf(chain, wish.from), wish)).nonce);
}

/** Adds the nonce, fees and gas that the caller left out, from the user's node. */
export async function fill(
  asked: TransactionArgs,
  chain: Chain,
  outbox: Outbox,
): Promise<TransactionArgs> {
  assertChain(asked.chainId, chain.network.chainId);
  const [nonce, fees] = await Promise.all([
    asked.nonce ?? nextNonce(asked, chain, outbox),
    missingFees(asked, chain),
  ]);
  const args = { ...asked, ...fees, nonce };
  if (hasBlobs(args)) {
    args.maxFeePerBlobGas ??= 2n * (await chain.node.request('eth_blobBaseFee', [], quantity));
  }
  return { ...args, gas: args.gas ?? (await estimateGas(args, chain)) };
}
