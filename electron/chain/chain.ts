import { toBeHex, toQuantity } from 'ethers';
import * as z from 'zod';
import type { Network } from '#shared/network';
import { quantity, bytes32Schema, hexSchema, type Address, type Hex } from '#shared/primitives';
import { briefly } from '../support/briefly';
import { HeadTracker } from './head-tracker';
import type { NodeConnection } from './node/connection';
import { refusedAs } from './node/refusal';
import type { Call, ChainLog, ChainReader, LogFilter } from './reader';
import { blockSchema, count, logSchema, receiptSchema } from './schemas';
import type { Block, Fees, Receipt } from './schemas';

const ROUTINE = { isRoutine: true };
/** A node that shows no new block for this long gives way to a spare, if there is one. */
const STALE_MS = 60_000;
/** A head that went back is asked for this many more times before it counts as a reorganisation. */
const SECOND_OPINIONS = 2;
const ORIGIN_FRESH_MS = 5000;

const blockTag = (number?: number) => (number === undefined ? 'latest' : toQuantity(number));

export function callParameter({ to, data, value }: Call, from?: Address) {
  return { from, to, data, value: value === undefined ? undefined : toQuantity(value) };
}

/** One network, read through ordinary `eth_*` calls. */
export class Chain implements ChainReader {
  readonly #tracker = new HeadTracker();
  #movedOnAt = -Infinity;

  constructor(
    readonly network: Network,
    readonly node: NodeConnection,
  ) {}

  /** The newest block. All who ask at one moment share one request. */
  readonly head = briefly(0, async (): Promise<Block> => {
    const ask = () =>
      this.node.request('eth_getBlockByNumber', ['latest', false], blockSchema, ROUTINE);
    let head = await ask();
    // Behind a load balancer, some backends are a block behind.
    const highest = this.#tracker.head?.number ?? 0;
    for (let again = 0; again < SECOND_OPINIONS && head.number < highest; again++)
      head = await ask();
    this.#tracker.saw(head);
    if (this.stillForMs > STALE_MS && Date.now() - this.#movedOnAt > STALE_MS) {
      this.#movedOnAt = Date.now();
      this.node.moveOn();
    }
    return head;
  });

  readonly fees = briefly(0, async (): Promise<Fees> => {
    const { baseFeePerGas: base } = await this.head();
    if (typeof base !== 'bigint') return { gasPrice: await this.gasPrice() };

    const suggested = this.node.request('eth_maxPriorityFeePerGas', [], quantity);
    const tip = (await suggested.catch(refusedAs(undefined))) ?? (await this.gasPrice()) - base;
    const maxPriorityFeePerGas = tip > 0n ? tip : 0n;
    // Twice the base fee lasts through six full blocks in a row.
    return { maxFeePerGas: 2n * base + maxPriorityFeePerGas, maxPriorityFeePerGas };
  });

  /** A development chain keeps its id when it is begun again. This tells its runs apart. */
  readonly origin = briefly(ORIGIN_FRESH_MS, async (): Promise<Hex | undefined> => {
    if (!this.#tracker.head) await this.head();
    return this.node.isLocal && !this.network.playMoney ? this.blockHash(0) : undefined;
  });

  /** For how long no new block has been seen. */
  get stillForMs(): number {
    return this.#tracker.stillForMs;
  }

  /** About how long a block takes. */
  get paceMs(): number {
    return this.#tracker.paceMs(this.#kind);
  }

  get #kind() {
    return { isLocal: this.node.isLocal, minesOnDemand: this.network.playMoney };
  }

  /** How long a watcher should wait, if nothing has happened to what it watches since `newsAt`. */
  pauseAfter(newsAt: number): number {
    return this.#tracker.pauseAfter(performance.now() - newsAt, this.#kind);
  }

  block(number: number): Promise<Block> {
    return this.node.request('eth_getBlockByNumber', [toQuantity(number), false], blockSchema);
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
   * The time that a transaction sent now would see. A chain that mines on demand may have made its
   * last block hours ago, so the pending block is asked for unless the head was seen to arrive.
   */
  async now(head?: Pick<Block, 'timestamp' | 'hash'>): Promise<bigint> {
    const { timestamp, hash } = head ?? (await this.head());
    const isTracked = () => this.#tracker.head?.hash === hash;
    const known = isTracked() ? this.#tracker.now : undefined;
    if (known !== undefined) return known;
    const schema = z.object({ timestamp: quantity }).nullable().catch(null);
    const asking = this.node.request('eth_getBlockByNumber', ['pending', false], schema);
    const pending = await asking.catch(refusedAs(null));
    const now = pending && pending.timestamp > timestamp ? pending.timestamp : timestamp;
    if (isTracked()) this.#tracker.setClock(now);
    return now;
  }

  gasPrice(): Promise<bigint> {
    return this.node.request('eth_gasPrice', [], quantity, ROUTINE);
  }

  balance(address: Address): Promise<bigint> {
    return this.node.request('eth_getBalance', [address, 'latest'], quantity, ROUTINE);
  }

  nonce(address: Address, at: 'latest' | 'pending' | number): Promise<number> {
    const isRoutine = typeof at === 'string';
    const params = [address, isRoutine ? at : toQuantity(at)];
    return this.node.request('eth_getTransactionCount', params, count, { isRoutine });
  }

  async isUsed(address: Address): Promise<boolean> {
    const [nonce, balance] = await Promise.all([
      this.nonce(address, 'latest'),
      this.balance(address),
    ]);
    return nonce > 0 || balance > 0n;
  }

  code(address: Address, blockNumber?: number): Promise<Hex> {
    return this.node.request('eth_getCode', [address, blockTag(blockNumber)], hexSchema);
  }

  storage(address: Address, slot: Hex, blockNumber?: number): Promise<Hex> {
    // Some nodes leave out a word's leading zeros.
    const word = z
      .literal('0x')
      .transform(() => 0n)
      .or(quantity);
    const params = [address, slot, blockTag(blockNumber)];
    return this.node.request('eth_getStorageAt', params, word).then((value) => toBeHex(value, 32));
  }

  call(call: Call, blockNumber?: number): Promise<Hex> {
    return this.node.request('eth_call', [callParameter(call), blockTag(blockNumber)], hexSchema);
  }

  /** What a call would return if this account sent it now. */
  rehearse(from: Address, call: Call): Promise<Hex> {
    return this.node.request('eth_call', [callParameter(call, from), 'latest'], hexSchema);
  }

  /** One request, which a public node may well refuse. `LogSearch` works round that. */
  logs(filter: LogFilter, from: number, to: number): Promise<ChainLog[]> {
    const query = { ...filter, fromBlock: toQuantity(from), toBlock: toQuantity(to) };
    return this.node.request('eth_getLogs', [query], z.array(logSchema));
  }

  /** Whether the node says that it has the transaction, waiting or mined. */
  async knows(hash: Hex): Promise<boolean> {
    const asking = this.node.request('eth_getTransactionByHash', [hash], z.object({}).nullable());
    // While geth builds its index, it refuses instead of saying no.
    return (await asking.catch(refusedAs(null))) !== null;
  }

  async receipt(hash: Hex): Promise<Receipt | undefined> {
    const schema = receiptSchema.nullable();
    return (await this.node.request('eth_getTransactionReceipt', [hash], schema)) ?? undefined;
  }

  close(): void {
    this.node.close();
  }
}
