import { HongbaoError } from '#shared/errors';
import type { FrameType } from '#shared/preview';
import type { Hex } from '#shared/primitives';
import type { Limits } from '../limits';
import { NO_BYTES } from './bytes';

/** geth's words for the one failure that returns data and unused gas. */
export const REVERTED = 'execution reverted';

export interface FrameStart {
  type: FrameType;
  from: Hex;
  to: Hex;
  /** A STATICCALL has none. */
  value?: bigint;
  gas: bigint;
  input: Uint8Array;
}

export interface FrameEnd {
  gasUsed: bigint;
  output: Uint8Array;
  error?: string;
}

export interface FrameObserver {
  enter(start: FrameStart): void;
  /** An opcode has failed the current frame, whose changes are not yet undone. */
  fault?(error: string): void;
  exit(end: FrameEnd): void;
}

export interface Frame extends FrameStart, FrameEnd {
  depth: number;
  calls: Frame[];
  /** It failed, or a frame around it did, so nothing that it did lasts. */
  undone: boolean;
}

export const isCreation = ({ type }: FrameStart): boolean => type.startsWith('CREATE');

/** Records the frames of one transaction. */
export class CallTree implements FrameObserver {
  readonly #frames: Frame[] = [];
  readonly #open: Frame[] = [];
  #bytes = 0;

  constructor(private readonly limits: Limits) {}

  enter(start: FrameStart): void {
    if (this.#frames.length >= this.limits.frames) {
      const message = `It makes more than the limit of ${this.limits.frames} calls.`;
      throw new HongbaoError('limit-exceeded', message);
    }
    const frame = {
      ...start,
      input: this.#keep(start.input),
      gasUsed: 0n,
      output: NO_BYTES,
      depth: this.#open.length,
      calls: [],
      undone: false,
    };
    this.#open.at(-1)?.calls.push(frame);
    this.#open.push(frame);
    this.#frames.push(frame);
  }

  exit(end: FrameEnd): void {
    Object.assign(this.#open.pop() ?? {}, end, { output: this.#keep(end.output) });
  }

  /** In the order entered. The first is charged with all the gas that the transaction used. */
  finish(gasUsed: bigint): [Frame, ...Frame[]] {
    const [root, ...inner] = this.#frames;
    if (!root) throw new HongbaoError('transaction-failed', 'It runs out of gas before it starts.');
    for (const frame of this.#frames) {
      frame.undone ||= frame.error !== undefined;
      for (const call of frame.calls) call.undone = frame.undone;
    }
    return [{ ...root, gasUsed }, ...inner];
  }

  /** A copy, because the EVM lends views of memory that it goes on writing to. */
  #keep(data: Uint8Array): Uint8Array {
    this.#bytes += data.length;
    if (this.#bytes <= this.limits.frameMiB * 2 ** 20) return data.slice();
    const message = `Its calls carry more than the limit of ${this.limits.frameMiB} MiB of data.`;
    throw new HongbaoError('limit-exceeded', message);
  }
}
