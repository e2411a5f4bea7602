import { createMPT } from '@ethereumjs/mpt';
import type { TypedTransaction } from '@ethereumjs/tx';
import { bytesToHex } from '@ethereumjs/util';
import type { RunTxResult } from '@ethereumjs/vm';
import { ZeroAddress, encodeRlp, toBeArray, toQuantity } from 'ethers';
import type { Hex } from '#shared/primitives';
import { bytesOf } from '../engine/bytes';
import type { Header } from '../input/header';

/** No block is sealed, and this is the hash that geth puts in its place. */
const BLOCK_HASH = '0x1337'.padEnd(66, '0');

export interface Included {
  tx: TypedTransaction;
  result: RunTxResult;
}

/** The root of a trie keyed by position, as a header holds for each of its lists. */
export async function listRoot(items: Uint8Array[]): Promise<Hex> {
  const trie = await createMPT();
  for (const [index, item] of items.entries()) {
    await trie.put(bytesOf(encodeRlp(toBeArray(index))), item);
  }
  return bytesToHex(trie.root());
}

/** As geth writes them. */
export function receiptsOf(included: Included[], header: Header): object[] {
  let logIndex = 0;
  return included.map(({ tx, result }, index) => {
    const place = {
      transactionHash: bytesToHex(tx.hash()),
      blockHash: BLOCK_HASH,
      blockNumber: toQuantity(header.number),
      transactionIndex: toQuantity(index),
    };
    const logs = result.receipt.logs.map(([address, topics, data]) => ({
      address: bytesToHex(address),
      topics: topics.map(bytesToHex),
      data: bytesToHex(data),
      ...place,
      blockTimestamp: toQuantity(header.timestamp),
      logIndex: toQuantity(logIndex++),
      removed: false,
    }));
    return {
      type: tx.type === 0 ? undefined : toQuantity(tx.type),
      root: '0x',
      status: result.execResult.exceptionError ? '0x0' : '0x1',
      cumulativeGasUsed: toQuantity(result.receipt.cumulativeBlockGasUsed),
      logsBloom: bytesToHex(result.bloom.bitvector),
      logs,
      contractAddress: result.createdAddress?.toString() ?? ZeroAddress,
      gasUsed: toQuantity(result.totalGasSpent),
      effectiveGasPrice: null,
      ...place,
    };
  });
}
