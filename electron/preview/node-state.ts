import { ZeroHash, toQuantity } from 'ethers';
import pLimit from 'p-limit';
import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { quantity, hexSchema, type Hex } from '#shared/primitives';
import type { Chain } from '../chain/chain';
import type { NodeConnection } from '../chain/node/connection';
import { NodeRefusal } from '../chain/node/refusal';
import type { SentTransaction } from '../evm/input/transaction';
import type { Limits } from '../evm/limits';
import { word } from '../evm/input/fields';
import { headerSchema, type Header } from '../evm/input/header';
import { accountReads, keyOf, type Read } from '../evm/jobs';

/** Fewer than the connection allows, so that a running game can still reach the node. */
const MAX_IN_FLIGHT = 12;

const quantityText = quantity.transform(toQuantity);
const blockHash = z.object({ hash: word }).nullable();

export async function readHeader(node: NodeConnection, number?: number): Promise<Header> {
  const tag = number === undefined ? 'latest' : toQuantity(number);
  const header = await node.request('eth_getBlockByNumber', [tag, false], headerSchema.nullable());
  if (!header) throw new HongbaoError('not-found', `The node has no block ${number ?? 'yet'}.`);
  return header;
}

/** All that the EVM needs to run a transaction as the first of the next block. */
export async function nextBlock(
  chain: Chain,
  { from, to }: SentTransaction,
  limits: Limits,
  signal: AbortSignal,
) {
  const head = await readHeader(chain.node);
  const state = new NodeState(chain.node, head.number, limits.requests, signal);
  state.prefetch([from, to, head.miner]);
  const now = await chain.now({ hash: head.hash ?? ZeroHash, timestamp: head.timestamp });
  const timestamp = now > head.timestamp ? now : head.timestamp + 1n;
  return { chainId: chain.network.chainId, head, timestamp, state };
}

/** The state that one block left, read through ordinary calls, and each value only once. */
export class NodeState {
  readonly #values = new Map<string, Promise<Hex>>();
  readonly #inTurn = pLimit(MAX_IN_FLIGHT);

  constructor(
    private readonly node: NodeConnection,
    private readonly block: bigint,
    private readonly maxRequests: number,
    private readonly signal: AbortSignal,
  ) {}

  async read(read: Read): Promise<Hex> {
    const known = this.#values.get(keyOf(read));
    if (known) return known;
    if (this.#values.size >= this.maxRequests) {
      const message = `It needs more than the limit of ${this.maxRequests} requests to the node.`;
      throw new HongbaoError('limit-exceeded', message);
    }
    const value = this.#inTurn(() => this.#ask(read));
    this.#values.set(keyOf(read), value);
    return value;
  }

  /** Starts on accounts that are sure to be needed. A failure shows when they are read. */
  prefetch(addresses: (Hex | undefined)[]): void {
    const reads = addresses.filter((address) => address !== undefined).flatMap(accountReads);
    for (const read of reads) this.read(read).catch(() => undefined);
  }

  async #ask(read: Read): Promise<Hex> {
    try {
      this.signal.throwIfAborted();
      return await this.#fetch(read);
    } catch (error) {
      if (!(error instanceof NodeRefusal)) throw error;
      const message = `The state of block ${this.block} could not be read; an old block needs an archive node. ${error.message}`;
      throw new HongbaoError('not-found', message);
    }
  }

  async #fetch(read: Read): Promise<Hex> {
    const { node } = this;
    const at = toQuantity(this.block);
    switch (read.kind) {
      case 'balance':
        return node.request('eth_getBalance', [read.address, at], quantityText);
      case 'nonce':
        return node.request('eth_getTransactionCount', [read.address, at], quantityText);
      case 'code':
        return node.request('eth_getCode', [read.address, at], hexSchema);
      case 'storage':
        return node.request('eth_getStorageAt', [read.address, read.slot, at], word);
      case 'block-hash': {
        const params = [toQuantity(read.number), false];
        return (await node.request('eth_getBlockByNumber', params, blockHash))?.hash ?? ZeroHash;
      }
    }
  }
}
