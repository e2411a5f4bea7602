import { toQuantity } from 'ethers';
import * as z from 'zod';
import { HongbaoError, toFailure } from '#shared/errors';
import { networkNumbered, type Network } from '#shared/network';
import type { Preview } from '#shared/preview';
import { quantity, bytes32Schema, hexSchema, type Address, type Hex } from '#shared/primitives';
import { isLoopback, parseNodeUrl } from '#shared/url';
import type { PreviewRequest } from '../signing/request';
import { Queue } from '../support/queue';
import { NodeConnection, NodeRefusal } from './node/connection';
import type { Outbox } from '../sending/outbox';
import type { Call, ChainLog, ChainReader, LogQuery } from './reader';

const WIDEST_LOG_PAGE = 10_000;
/** After this many full pages a wider one is tried, in case the refusal was a passing one. */
const PAGES_BEFORE_WIDENING = 8;
const REMOTE_CONFIRMATIONS = 3;
const ALREADY_SENT = /already (known|imported|exists)|\bknown transaction/i;
/** A gateway's own trouble, after which the node behind it may well have the transaction. */
const LOST_ON_THE_WAY = /time(d )?out|upstream|gateway|unavailable|internal (server )?error/i;

const count = quantity.transform(Number);
const blockSchema = z.object({
  number: count,
  timestamp: quantity,
  baseFeePerGas: quantity.nullish(),
});
const logSchema = z.object({
  topics: z.array(bytes32Schema),
  data: hexSchema,
  blockNumber: count,
  transactionHash: bytes32Schema,
});
const receiptSchema = z.object({
  transactionHash: bytes32Schema,
  blockNumber: count,
  blockHash: bytes32Schema.nullish(),
  status: count,
  gasUsed: quantity,
  effectiveGasPrice: quantity.nullish(),
  logs: z.array(z.object({ topics: z.array(bytes32Schema) })).default([]),
});

export type Block = z.output<typeof blockSchema>;
export type Receipt = z.output<typeof receiptSchema>;

/** EIP-1559 fees, or one gas price on a chain without them. */
export type Fees = { maxFeePerGas: bigint; maxPriorityFeePerGas: bigint } | { gasPrice: bigint };

function callParameter({ to, data, value }: Call, from?: Address) {
  return { from, to, data, value: value === undefined ? undefined : toQuantity(value) };
}

/** One network, read and written through ordinary `eth_*` calls. */
export class Chain implements ChainReader {
  #logPage = WIDEST_LOG_PAGE;
  #fullPages = 0;
  /** They take turns, as their prompts do, so that many requests start one worker. */
  readonly #previews = new Queue();

  constructor(
    readonly network: Network,
    readonly node: NodeConnection,
    /** On the user's own networks: it keeps what they send, and sees it into a block. */
    readonly outbox?: Outbox,
  ) {}

  block(number?: number): Promise<Block> {
    const tag = number === undefined ? 'latest' : toQuantity(number);
    return this.node.request('eth_getBlockByNumber', [tag, false], blockSchema);
  }

  /** Nothing if the node does not serve that block. */
  async blockHash(number: number): Promise<Hex | undefined> {
    const schema = z.object({ hash: bytes32Schema }).nullable();
    const asking = this.node.request('eth_getBlockByNumber', [toQuantity(number), false], schema);
    return (await asking.catch(refusedAs(null)))?.hash;
  }

  /** The newest block that has the network's number of confirmations. */
  confirmedHeight(head: number): number {
    return Math.max(0, head - this.network.confirmations + 1);
  }

  /**
   * The time that a transaction sent now would see. It asks for the pending block, because a chain
   * that mines on demand may have made its last one hours ago.
   */
  async now(head?: Block): Promise<bigint> {
    const pendingSchema = z.object({ timestamp: quantity }).nullable().catch(null);
    const [{ timestamp }, pending] = await Promise.all([
      head ?? this.block(),
      this.node
        .request('eth_getBlockByNumber', ['pending', false], pendingSchema)
        .catch(refusedAs(null)),
    ]);
    return pending && pending.timestamp > timestamp ? pending.timestamp : timestamp;
  }

  balance(address: Address): Promise<bigint> {
    return this.node.request('eth_getBalance', [address, 'latest'], quantity);
  }

  nonce(address: Address, at: 'latest' | 'pending' | number): Promise<number> {
    const tag = typeof at === 'number' ? toQuantity(at) : at;
    return this.node.request('eth_getTransactionCount', [address, tag], count);
  }

  async isUsed(address: Address): Promise<boolean> {
    const [nonce, balance] = await Promise.all([
      this.nonce(address, 'latest'),
      this.balance(address),
    ]);
    return nonce > 0 || balance > 0n;
  }

  code(address: Address): Promise<Hex> {
    return this.node.request('eth_getCode', [address, 'latest'], hexSchema);
  }

  call(call: Call, blockNumber?: number): Promise<Hex> {
    const tag = blockNumber === undefined ? 'latest' : toQuantity(blockNumber);
    return this.node.request('eth_call', [callParameter(call), tag], hexSchema);
  }

  /** What a call would return if this account sent it now. */
  rehearse(from: Address, call: Call): Promise<Hex> {
    return this.node.request('eth_call', [callParameter(call, from), 'latest'], hexSchema);
  }

  /** In pages, which shrink until the node accepts them: public nodes cap the range. */
  async logs({ fromBlock, toBlock, ...filter }: LogQuery): Promise<ChainLog[]> {
    const pages: ChainLog[][] = [];
    let page = this.#logPage;
    for (let from = fromBlock; from <= toBlock;) {
      const to = Math.min(toBlock, from + page - 1);
      const query = { ...filter, fromBlock: toQuantity(from), toBlock: toQuantity(to) };
      try {
        pages.push(await this.node.request('eth_getLogs', [query], z.array(logSchema)));
        if (to - from + 1 === page && ++this.#fullPages % PAGES_BEFORE_WIDENING === 0)
          page = Math.min(2 * page, WIDEST_LOG_PAGE);
        from = to + 1;
        this.#logPage = page;
      } catch (error) {
        if (!(error instanceof NodeRefusal) || to === from) throw error;
        page = Math.ceil((to - from + 1) / 2);
      }
    }
    return pages.flat();
  }

  estimateGas(from: Address, call: Call): Promise<bigint> {
    return this.node.request('eth_estimateGas', [callParameter(call, from)], quantity);
  }

  async fees(): Promise<Fees> {
    const gasPrice = () => this.node.request('eth_gasPrice', [], quantity);
    const { baseFeePerGas: base } = await this.block();
    if (typeof base !== 'bigint') return { gasPrice: await gasPrice() };

    const suggested = this.node.request('eth_maxPriorityFeePerGas', [], quantity);
    const tip = (await suggested.catch(refusedAs(undefined))) ?? (await gasPrice()) - base;
    const maxPriorityFeePerGas = tip > 0n ? tip : 0n;
    // Twice the base fee lasts through six full blocks in a row.
    return { maxFeePerGas: 2n * base + maxPriorityFeePerGas, maxPriorityFeePerGas };
  }

  /** Sending it twice is no error. After any failure but a `NodeRefusal`, it may have arrived. */
  async broadcast(signed: Hex): Promise<void> {
    try {
      await this.node.request('eth_sendRawTransaction', [signed], z.unknown());
    } catch (error) {
      if (!(error instanceof NodeRefusal)) throw error;
      if (ALREADY_SENT.test(error.reason)) return;
      throw LOST_ON_THE_WAY.test(error.reason)
        ? new HongbaoError('network-unreachable', error.message)
        : error;
    }
  }

  /** Whether the node has the transaction, waiting or mined. */
  async knows(hash: Hex): Promise<boolean> {
    const schema = z.object({}).nullable();
    return (await this.node.request('eth_getTransactionByHash', [hash], schema)) !== null;
  }

  async receipt(hash: Hex): Promise<Receipt | undefined> {
    const schema = receiptSchema.nullable();
    return (await this.node.request('eth_getTransactionReceipt', [hash], schema)) ?? undefined;
  }

  /** What a transaction would do. It never rejects: a failure is a kind of preview. */
  async preview(request: PreviewRequest): Promise<Preview> {
    const run = async () =>
      (await import('../preview/rehearse')).rehearse({ ...request, chain: this });
    try {
      return await this.#previews.run(run, request.signal);
    } catch (error) {
      return { kind: 'unavailable', reason: toFailure(error).message };
    }
  }

  close(): void {
    this.node.close();
  }
}

export function refusedAs<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof NodeRefusal) return fallback;
    throw error;
  };
}

export function chainAt(network: Network, locate: () => Promise<string>, outbox?: Outbox): Chain {
  return new Chain(network, new NodeConnection(locate, network.chainId), outbox);
}

/** Whichever chain answers at a URL, held to that chain id from then on. */
export async function connectNode(rpcUrl: string, confirmations?: number): Promise<Chain> {
  const { href, hostname } = parseNodeUrl(rpcUrl);
  const locate = () => Promise.resolve(href);
  const probe = new NodeConnection(locate);
  const [chainId, client] = await Promise.all([
    probe.request('eth_chainId', [], quantity),
    probe.request('web3_clientVersion', [], z.string().catch('')).catch(refusedAs('')),
  ]).finally(() => probe.close());
  // Only a development chain has no reorganisations. A real one can have its node on this computer too.
  const isForDevelopment = isLoopback(hostname) && /anvil|hardhat|ganache/i.test(client);
  // Chain 0 would mean signing without replay protection.
  if (chainId === 0n) throw new HongbaoError('wrong-network', 'The node reports no chain id.');
  const network = {
    ...networkNumbered(chainId),
    confirmations: confirmations ?? (isForDevelopment ? 1 : REMOTE_CONFIRMATIONS),
    rpcUrl: href,
  };
  return chainAt(network, locate);
}
