import { setMaxListeners } from 'node:events';
import { Transaction, keccak256 } from 'ethers';
import * as z from 'zod';
import type { AccountChoice } from '#shared/account';
import { HongbaoError, toFailure } from '#shared/errors';
import { hexSchema, type Hex } from '#shared/primitives';
import type { Signer } from '../signing/signer';
import { StoredFormat } from '../storage/stored-format';
import { untilAborted } from '../support/abort';
import type { Log } from '../support/log';
import { Loop, type Pause } from '../support/loop';
import { Queue } from '../support/queue';
import type { Chain, Fees, Receipt } from '../chain/chain';
import { mostPerGas, replacementFees } from './fees';
import { NodeRefusal } from '../chain/node/connection';
import type { Call } from '../chain/reader';
import { buildTransaction, callOf, gasLimitFor, signedCopy } from './transactions';

const STUCK_AFTER_MS = 45_000;
/** A node can count a nonce this long before it serves the receipt. */
const RECEIPT_LAG_MS = 3000;
/** A node that never mines must not be able to bid the account's ETH away. */
const MOST_TIMES_MARKET = 4n;

const pendingFormat = new StoredFormat(1, z.object({ pending: z.array(hexSchema) }));

interface Pending {
  transaction: Transaction;
  /** Of every version sent; any one of them may be mined. */
  hashes: Hex[];
  sentAt: number;
  /** When its nonce was first seen in a block. */
  usedAt?: number;
  settle?: (receipt: Receipt | undefined) => void;
}

export interface RelayOptions {
  chain: Chain;
  signer: Signer;
  account: AccountChoice;
  log: Log;
  /** Keeps pending transactions across a restart, so that a stuck one can still be replaced. */
  file?: string;
  stuckAfterMs?: number | undefined;
}

/** Sends an unattended account's transactions: hands out nonces, and sees each one into a block. */
export class Relay {
  readonly #pending = new Map<number, Pending>();
  readonly #sending = new Queue();
  readonly #stopped = new AbortController();
  readonly #watcher: Loop;
  readonly #adopted: Promise<void>;
  #idleLooks = 0;

  constructor(private readonly options: RelayOptions) {
    const warn = (error: unknown) => options.log('warn', 'relay-failed', { ...toFailure(error) });
    // Every call that is in flight listens to it.
    setMaxListeners(0, this.#stopped.signal);
    this.#adopted = this.#adoptPending().catch(warn);
    this.#watcher = new Loop(() => this.#watch(), warn);
  }

  /** Resolves once the call is mined and has succeeded. */
  async send(call: Call, signal?: AbortSignal): Promise<Receipt> {
    const { chain, account } = this.options;
    await this.#adopted;
    const [gasLimit, fees] = await Promise.all([
      gasLimitFor(chain, account.address, call),
      chain.fees(),
    ]);
    const mined = new Promise<Receipt | undefined>((settle, reject) => {
      const submit = async () => {
        // Asked afresh each time: a counter would leave a gap after a reorganisation.
        let nonce = await chain.nonce(account.address, 'pending');
        while (this.#pending.has(nonce)) nonce++;
        await this.#submit({ ...call, gasLimit }, nonce, fees, settle);
      };
      this.#sending.run(submit, this.#stopped.signal).catch(reject);
    });

    const unlessStopped = untilAborted(mined, this.#stopped.signal);
    const receipt = await (signal ? untilAborted(unlessStopped, signal) : unlessStopped);
    if (receipt?.status === 1) return receipt;
    const what = receipt ? `${receipt.transactionHash} reverted` : 'was displaced by another';
    throw new HongbaoError('transaction-failed', `The transaction ${what}.`);
  }

  async stop(): Promise<void> {
    this.#stopped.abort(new HongbaoError('cancelled', 'Stopped before the transaction was mined.'));
    await this.#watcher.stop();
    await this.#sending.drained();
  }

  async #submit(call: Call, nonce: number, fees: Fees, settle?: Pending['settle']): Promise<void> {
    const { chain, signer, account } = this.options;
    const gasLimit = await gasLimitFor(chain, account.address, call);
    const unsigned = buildTransaction(chain, call, { nonce, gasLimit, fees });
    const transaction = await signedCopy(signer, unsigned, { account, network: chain.network });

    const earlier = this.#pending.get(nonce);
    const hashes = [...(earlier?.hashes ?? []), keccak256(transaction.serialized)];
    this.#pending.set(nonce, {
      settle,
      ...earlier,
      transaction,
      hashes,
      sentAt: performance.now(),
    });
    try {
      await this.#save();
      await chain.broadcast(transaction.serialized).catch((error: unknown) => {
        // With no answer it may have arrived all the same, so it stays pending and is sent again.
        if (error instanceof NodeRefusal) throw error;
      });
    } catch (error) {
      if (earlier) this.#pending.set(nonce, { ...earlier, sentAt: performance.now() });
      else this.#pending.delete(nonce);
      throw error;
    }
    this.#idleLooks = 0;
    this.#watcher.wake();
  }

  async #watch(): Promise<Pause> {
    await this.#adopted;
    if (this.#pending.size === 0) return 60_000;
    const { chain, account } = this.options;
    const next = await chain.nonce(account.address, 'latest');

    const used = [...this.#pending].filter(([nonce]) => nonce < next);
    await Promise.all(
      used.map(async ([nonce, pending]) => {
        const { hashes, settle } = pending;
        const receipts = await Promise.all(hashes.map((hash) => chain.receipt(hash)));
        const receipt = receipts.find(Boolean);
        pending.usedAt ??= performance.now();
        if (!receipt && performance.now() - pending.usedAt < RECEIPT_LAG_MS) return;
        this.#pending.delete(nonce);
        settle?.(receipt);
      }),
    );
    await this.#sending.run(() => this.#unstick(next));
    return Math.min(10 * 2 ** this.#idleLooks++, 1500);
  }

  async #unstick(next: number): Promise<void> {
    const { chain, account, log, stuckAfterMs = STUCK_AFTER_MS } = this.options;
    const stuck = [...this.#pending].filter(
      ([nonce, { sentAt }]) => nonce >= next && performance.now() - sentAt > stuckAfterMs,
    );
    if (stuck.length === 0) return;

    const market = await chain.fees();
    const gap = await chain.nonce(account.address, 'pending');
    if (!this.#pending.has(gap) && stuck.some(([nonce]) => nonce > gap)) {
      log('warn', 'nonce-gap-filled', { nonce: gap });
      await this.#submit({ to: account.address }, gap, market);
    }
    for (const [nonce, pending] of stuck) {
      const fees = replacementFees(pending.transaction, market);
      log('warn', 'transaction-stuck', { nonce });
      pending.sentAt = performance.now();
      if (mostPerGas(fees) > mostPerGas(market) * MOST_TIMES_MARKET) {
        await chain.broadcast(pending.transaction.serialized);
      } else {
        await this.#submit(callOf(pending.transaction), nonce, fees);
      }
    }
  }

  async #adoptPending(): Promise<void> {
    const { file } = this.options;
    const stored = file === undefined ? undefined : await pendingFormat.read(file);
    for (const signed of stored?.pending ?? []) {
      const transaction = Transaction.from(signed);
      // It may never have left this computer, so it counts as stuck from the start.
      const pending = { transaction, hashes: [keccak256(signed)], sentAt: -Infinity };
      this.#pending.set(transaction.nonce, pending);
    }
  }

  async #save(): Promise<void> {
    const { file } = this.options;
    if (file === undefined) return;
    const pending = [...this.#pending.values()].map(({ transaction }) => transaction.serialized);
    await pendingFormat.write(file, { pending });
  }
}
