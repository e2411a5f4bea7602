import type { Block } from '@ethereumjs/block';
import type { StateManagerInterface } from '@ethereumjs/common';
import {
  createAccessList2930Tx,
  createBlob4844Tx,
  createEOACode7702Tx,
  createFeeMarket1559Tx,
  createLegacyTx,
  type AccessListBytes,
  type TxOptions,
  type TypedTransaction,
} from '@ethereumjs/tx';
import { bigIntToUnpaddedBytes as unpadded } from '@ethereumjs/util';
import type { EOACode7702AuthorizationListBytes } from '@ethereumjs/util';
import { getAddress } from 'ethers';
import { HongbaoError, toFailure } from '#shared/errors';
import type { TransactionFields } from '../input/transaction';
import { bytesOf } from './bytes';

/** The newest transaction type that Ethereum has. Rollups number theirs far above it. */
export const LAST_TYPE = 4n;

/** No block could hold the transaction. That is not the same as one that runs and fails. */
export class InvalidTransaction extends HongbaoError {
  constructor(readonly reason: string) {
    super('transaction-failed', `The transaction is not valid: ${reason}.`);
  }

  /** The library refuses with plain errors, and appends a dump of the block and transaction. */
  static from(error: unknown): unknown {
    const isRefusal = error instanceof Error && !(error instanceof HongbaoError);
    if (!isRefusal || error instanceof TypeError || error instanceof RangeError) return error;
    const reason = toFailure(error).message.replace(/\.? \((vm hf|tx type)=.*$/s, '');
    // Its own words for this quote its source code.
    if (reason.startsWith('Common chain ID'))
      return new InvalidTransaction('invalid chain id for signer');
    return new InvalidTransaction(reason);
  }
}

export const feeCapOf = (tx: TypedTransaction): bigint =>
  'maxFeePerGas' in tx ? tx.maxFeePerGas : tx.gasPrice;

/** What its sender must hold. */
export function maxCostOf(tx: TypedTransaction): bigint {
  const blobs =
    'maxFeePerBlobGas' in tx
      ? BigInt(tx.numBlobs()) * tx.common.param('blobGasPerBlob') * tx.maxFeePerBlobGas
      : 0n;
  return tx.value + tx.gasLimit * feeCapOf(tx) + blobs;
}

function typeOf(fields: TransactionFields): bigint {
  if (fields.type !== undefined) return fields.type;
  if (fields.authorizationList) return 4n;
  if (fields.blobVersionedHashes) return 3n;
  if (fields.maxFeePerGas !== undefined) return 2n;
  return fields.accessList ? 1n : 0n;
}

export function buildTransaction(
  fields: TransactionFields & { v?: bigint; r?: bigint; s?: bigint },
  options: TxOptions,
): TypedTransaction {
  const { chainId, nonce, value, gasPrice, maxFeePerGas, maxPriorityFeePerGas, v, r, s } = fields;
  const base = {
    nonce,
    value,
    v,
    r,
    s,
    to: fields.to === undefined ? undefined : bytesOf(fields.to),
    data: bytesOf(fields.input ?? fields.data ?? '0x'),
    gasLimit: fields.gas ?? fields.gasLimit,
  };
  const accessList: AccessListBytes = (fields.accessList ?? []).map(({ address, storageKeys }) => [
    bytesOf(address),
    storageKeys.map(bytesOf),
  ]);
  const market = { ...base, chainId, accessList, maxFeePerGas, maxPriorityFeePerGas };
  try {
    switch (typeOf(fields)) {
      case 0n:
        return createLegacyTx({ ...base, gasPrice }, options);
      case 1n:
        return createAccessList2930Tx({ ...base, chainId, accessList, gasPrice }, options);
      case 2n:
        return createFeeMarket1559Tx(market, options);
      case 3n: {
        const { maxFeePerBlobGas } = fields;
        const blobVersionedHashes = fields.blobVersionedHashes?.map(bytesOf);
        return createBlob4844Tx({ ...market, maxFeePerBlobGas, blobVersionedHashes }, options);
      }
      case LAST_TYPE:
        return createEOACode7702Tx({ ...market, authorizationList: grants(fields) }, options);
      default:
        throw new InvalidTransaction('transaction type not supported');
    }
  } catch (error) {
    throw InvalidTransaction.from(error);
  }
}

function grants({ authorizationList = [] }: TransactionFields): EOACode7702AuthorizationListBytes {
  return authorizationList.map(({ chainId, address, nonce, yParity, v, r, s }) => [
    unpadded(chainId),
    bytesOf(address),
    unpadded(nonce),
    unpadded(yParity ?? v ?? 0n),
    unpadded(r),
    unpadded(s),
  ]);
}

/** The usual refusals, in geth's order and words. The library finds the rest. */
export async function whyInvalid(
  tx: TypedTransaction,
  { header }: Block,
  state: StateManagerInterface,
): Promise<string | undefined> {
  const sender = tx.getSenderAddress();
  const { nonce = 0n, balance = 0n } = (await state.getAccount(sender)) ?? {};
  const who = `address ${getAddress(sender.toString())}`;
  const baseFee = header.baseFeePerGas ?? 0n;

  if (tx.nonce !== nonce) {
    return `nonce too ${tx.nonce < nonce ? 'low' : 'high'}: ${who}, tx: ${tx.nonce} state: ${nonce}`;
  }
  if (feeCapOf(tx) < baseFee) {
    return `max fee per gas less than block base fee: ${who}, maxFeePerGas: ${feeCapOf(tx)}, baseFee: ${baseFee}`;
  }
  if (balance < maxCostOf(tx)) {
    return `insufficient funds for gas * price + value: ${who} have ${balance} want ${maxCostOf(tx)}`;
  }
  if (tx.gasLimit < tx.getIntrinsicGas()) {
    return `intrinsic gas too low: have ${tx.gasLimit}, want ${tx.getIntrinsicGas()}`;
  }
  return undefined;
}
