import { Hardfork, type Common } from '@ethereumjs/common';
import { createTxFromRLP, type TypedTransaction } from '@ethereumjs/tx';
import { isValidPrivate } from '@ethereumjs/util';
import { decodeRlp, encodeRlp, hexlify, type RlpStructuredData } from 'ethers';
import { HongbaoError } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import { bytesOf } from '../engine/bytes';
import { rulesOf } from '../engine/rules';
import { InvalidTransaction, buildTransaction } from '../engine/transactions';
import type { BatchEntry } from '../input/transition';

/** Each gives a signed transaction, or throws `InvalidTransaction` to have that one rejected. */
export function readBatch(common: Common, batch: BatchEntry[] | Hex): (() => TypedTransaction)[] {
  const readers =
    typeof batch === 'string'
      ? splitBody(batch).map((serialized) => () => createTxFromRLP(serialized, { common }))
      : batch.map((entry) => () => fromJson(common, entry));
  return readers.map((read) => () => {
    try {
      const tx = read();
      if (!tx.isSigned() || !tx.verifySignature()) {
        throw new InvalidTransaction('invalid transaction v, r, s values');
      }
      return tx;
    } catch (error) {
      throw InvalidTransaction.from(error);
    }
  });
}

/** A block body's list: a legacy transaction is a list in it, and a typed one a string. */
export function encodeBody(transactions: TypedTransaction[]): Hex {
  return encodeRlp(
    transactions.map((tx) => (tx.type === 0 ? decodeRlp(tx.serialize()) : hexlify(tx.serialize()))),
  );
}

function splitBody(body: Hex): Uint8Array[] {
  let list: RlpStructuredData | undefined;
  try {
    list = decodeRlp(body);
  } catch {
    list = undefined;
  }
  if (!Array.isArray(list)) {
    throw new HongbaoError('invalid-input', 'The transactions are not a whole RLP list.');
  }
  // A legacy transaction by itself is a list too, of nine fields of which the first is a nonce.
  const [first] = list;
  if (list.length === 9 && typeof first === 'string' && first.length <= 18) return [bytesOf(body)];
  return list.map((item) => bytesOf(typeof item === 'string' ? item : encodeRlp(item)));
}

/** As in geth, an unsigned entry may bring a test key of its own. No wallet key comes here. */
function fromJson(common: Common, entry: BatchEntry): TypedTransaction {
  const { secretKey, v, yParity, r, s, ...fields } = entry;
  if (!secretKey || v || r || s) {
    return buildTransaction({ ...fields, v: v ?? yParity, r, s }, { common });
  }
  const key = bytesOf(secretKey);
  if (!isValidPrivate(key)) throw new InvalidTransaction('its secretKey is not a valid key');
  const unsigned = buildTransaction(fields, { common });
  if (entry.protected || unsigned.type !== 0) return unsigned.sign(key);

  const beforeChainIds = rulesOf(common.chainId(), Hardfork.Homestead);
  const signed = buildTransaction(fields, { common: beforeChainIds }).sign(key);
  return createTxFromRLP(signed.serialize(), { common });
}
