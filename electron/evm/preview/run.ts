import type { RunTxResult } from '@ethereumjs/vm';
import type { Hex } from '#shared/primitives';
import type { ForkState } from '../engine/fork-state';
import type { Frame } from '../engine/frames';
import type { TokenReader } from './token-reader';

interface Moment {
  state: ForkState;
  tokens: TokenReader;
}

/** A transaction that has been run, with the state on either side of it. */
export interface Run {
  account: Hex;
  coinbase: Hex;
  before: Moment;
  after: Moment;
  result: RunTxResult;
  frames: Frame[];
  writtenContracts: Hex[];
  fee: bigint;
  /** Whoever finds a reason to doubt the preview adds it here. */
  cautions: string[];
}
