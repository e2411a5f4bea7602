// A block's logs, for a node that will not serve `eth_getLogs`: they are in its receipts too.
import { getBytes, keccak256, toQuantity } from 'ethers';
import * as z from 'zod';
import { bytes32Schema, hexSchema, type Hex } from '#shared/primitives';
import type { Chain } from './chain';
import { refusedAs } from './node/refusal';
import type { ChainLog, LogFilter } from './reader';
import { logSchema } from './schemas';

const headerSchema = z.object({
  logsBloom: hexSchema.catch('0x'),
  transactions: z.array(z.unknown()),
});
const bodySchema = z.object({
  transactions: z.array(z.object({ hash: bytes32Schema, to: hexSchema.nullish() })),
});
const receiptSchema = z.object({ logs: z.array(logSchema) });

function mayHold(bloom: bigint, item: Hex): boolean {
  const digest = new DataView(getBytes(keccak256(item)).buffer);
  return [0, 2, 4].every((at) => (bloom >> BigInt(digest.getUint16(at) % 2048)) & 1n);
}

function fits({ address, topics }: LogFilter, log: ChainLog): boolean {
  const hasTopics = topics.every((wanted, index) => wanted.includes(log.topics[index] ?? ''));
  return log.address === address.toLowerCase() && hasTopics;
}

/** Most blocks take one request, since a header's bloom filter rules them out. */
export async function findInReceipts(
  chain: Chain,
  filter: LogFilter,
  blockNumber: number,
): Promise<ChainLog | undefined> {
  const { node } = chain;
  const block = toQuantity(blockNumber);
  const header = await node.request('eth_getBlockByNumber', [block, false], headerSchema);
  const bloom = BigInt(`${header.logsBloom}0`) >> 4n;
  const needed = [[filter.address], ...filter.topics];
  // Some chains leave the filter empty, and then it rules nothing out.
  const isRuledOut = bloom > 0n && !needed.every((any) => any.some((item) => mayHold(bloom, item)));
  if (isRuledOut || header.transactions.length === 0) return undefined;

  const find = (receipts: { logs: ChainLog[] }[]) =>
    receipts.flatMap(({ logs }) => logs).find((log) => fits(filter, log));
  const asking = node.request('eth_getBlockReceipts', [block], z.array(receiptSchema));
  const receipts = await asking.catch(refusedAs(undefined));
  if (receipts) return find(receipts);

  const { transactions } = await node.request('eth_getBlockByNumber', [block, true], bodySchema);
  // Those sent to the contract come first, though any other may have called it.
  const isDirect = ({ to }: { to?: Hex | null }) => Number(to === filter.address.toLowerCase());
  for (const { hash } of transactions.sort((a, b) => isDirect(b) - isDirect(a))) {
    const log = find([await node.request('eth_getTransactionReceipt', [hash], receiptSchema)]);
    if (log) return log;
  }
  return undefined;
}

/** Whether the node gives a recent block's logs in either way. */
export async function servesLogs(chain: Chain, filter: LogFilter, block: number): Promise<boolean> {
  const works = (asking: Promise<unknown>) => asking.then(() => true, refusedAs(false));
  return (
    (await works(chain.logs(filter, block, block))) ||
    (await works(chain.node.request('eth_getBlockReceipts', [toQuantity(block)], z.unknown()))) ||
    // No transaction has this hash, so any answer at all shows that the method is there.
    works(chain.receipt(keccak256(filter.address)))
  );
}
