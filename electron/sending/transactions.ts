import { setTimeout as sleep } from 'node:timers/promises';
import { Transaction, keccak256 } from 'ethers';
import { HongbaoError, hasCode } from '#shared/errors';
import type { Address } from '#shared/primitives';
import type { SignRequest } from '../signing/request';
import type { Signer } from '../signing/signer';
import type { Chain, Fees, Receipt } from '../chain/chain';
import type { Call } from '../chain/reader';

export const PLAIN_TRANSFER_GAS = 21_000n;
/** Enough for three balances to go from zero to something between the estimate and the block. */
const STORAGE_MARGIN_GAS = 60_000n;

export async function gasLimitFor(chain: Chain, from: Address, call: Call): Promise<bigint> {
  if (call.gasLimit !== undefined) return call.gasLimit;
  const estimate = await chain.estimateGas(from, call);
  return estimate === PLAIN_TRANSFER_GAS ? estimate : (estimate * 11n) / 10n + STORAGE_MARGIN_GAS;
}

export function buildTransaction(
  chain: Chain,
  { to, data, value }: Call,
  { nonce, gasLimit, fees }: { nonce: number; gasLimit: bigint; fees: Fees },
): Transaction {
  const type = 'gasPrice' in fees ? 0 : 2;
  const { chainId } = chain.network;
  return Transaction.from({ type, chainId, nonce, to, data, value, gasLimit, ...fees });
}

export function callOf({ to, data, value, gasLimit }: Transaction): Call {
  return { to: to ?? undefined, data, value, gasLimit };
}

/** A signed copy, by way of the signing path. */
export async function signedCopy(
  signer: Signer,
  transaction: Transaction,
  request: Omit<SignRequest, 'payload'>,
): Promise<Transaction> {
  const signed = transaction.clone();
  signed.signature = await signer.sign({
    ...request,
    payload: { kind: 'transaction', transaction },
  });
  return signed;
}

/** Waits through a node's outages for a transaction to be mined, and throws if it reverted. */
export async function whenMined(
  chain: Chain,
  signed: Transaction,
  signal?: AbortSignal,
): Promise<Receipt> {
  const hash = keccak256(signed.serialized);
  for (let looks = 1; ; looks++) {
    const receipt = await chain.receipt(hash).catch((error: unknown) => {
      if (!hasCode(error, 'network-unreachable', 'limit-exceeded')) throw error;
    });
    if (receipt?.status === 1) return receipt;
    if (receipt) throw new HongbaoError('transaction-failed', `The transaction ${hash} reverted.`);
    await sleep(Math.min(50 * looks, 2000), undefined, { signal });
  }
}
