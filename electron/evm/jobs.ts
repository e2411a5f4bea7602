import type { MessagePort } from 'node:worker_threads';
import type { Failure } from '#shared/errors';
import type { Preview } from '#shared/preview';
import type { Hex } from '#shared/primitives';
import type { Fork } from './forks';
import type { Header } from './input/header';
import type { SentTransaction } from './input/transaction';
import type { Alloc, BatchEntry, Env } from './input/transition';
import type { Limits } from './limits';

/** All that the worker can ask of a node. None has room for a transaction's data. */
export type Read =
  | { kind: 'balance' | 'nonce' | 'code'; address: Hex }
  | { kind: 'storage'; address: Hex; slot: Hex }
  | { kind: 'block-hash'; number: bigint };

export const keyOf = (read: Read): string => Object.values(read).join(' ');

export function accountReads(address: Hex): [Read, Read, Read] {
  return [
    { kind: 'balance', address },
    { kind: 'nonce', address },
    { kind: 'code', address },
  ];
}

export interface PreviewJob {
  chainId: bigint;
  head: Header;
  /** The time of the block after `head`. */
  timestamp: bigint;
  transaction: SentTransaction;
}

export interface GasJob extends Omit<PreviewJob, 'transaction'> {
  /** Each runs by itself, on the state that `head` left. */
  transactions: SentTransaction[];
  /** A slot to pretend for them. */
  storage?: { address: Hex; slot: Hex; value: Hex } | undefined;
}

/** Where a mined transaction is. */
export interface Place {
  txHash: Hex;
  txIndex: number;
  blockHash: Hex | undefined;
}

export interface TraceJob {
  chainId: bigint;
  fork?: Fork;
  header: Header;
  transaction: SentTransaction;
  /** Absent for a call, which runs on the state that `header`'s block left. */
  mined?: { earlier: SentTransaction[]; gasUsed: bigint; succeeded: boolean; place: Place };
  format: 'text' | 'json' | { tracer: string; fileName: string };
}

export interface TransitionJob {
  chainId: bigint;
  fork: Fork;
  /** Absent when there is no mining reward at all. */
  reward?: bigint;
  alloc: Alloc;
  env: Env;
  /** JSON transactions, or an RLP list of signed ones. */
  batch: BatchEntry[] | Hex;
}

export interface JobInputs {
  preview: PreviewJob;
  gas: GasJob;
  trace: TraceJob;
  t8n: TransitionJob;
}

export interface JobOutputs {
  preview: Preview;
  /** For each transaction: what it used, and a limit under which it succeeds. */
  gas: { used: bigint; needed: bigint }[];
  trace: { lines: string[]; cautions: string[] };
  t8n: { alloc: object; result: object; body: Hex };
}

export type JobKind = keyof JobInputs;

export interface JobMessage<Kind extends JobKind> {
  kind: Kind;
  input: JobInputs[Kind];
  limits: Limits;
  /** Carries each `Read` out, and its key and value back. */
  port: MessagePort;
  /** Counts the answers sent, so that the worker can sleep until there is another. */
  answered: Int32Array;
}

export type JobReply<Kind extends JobKind> = { output: JobOutputs[Kind] } | { failure: Failure };
