import type { InterpreterStep } from '@ethereumjs/evm';
import { bytesToHex } from '@ethereumjs/util';
import { getCreate2Address, getCreateAddress, keccak256 } from 'ethers';
import type { HostFunction, Primitive } from '../../sandbox/sandbox';
import { NO_BYTES, wordOf } from '../engine/bytes';
import type { ForkMachine } from '../engine/forked-chain';
import type { FrameEnd, FrameStart } from '../engine/frames';
import type { Place } from '../jobs';

/** As in geth, a script may read this far past the end of memory, and finds zeros. */
const MAX_MEMORY_PADDING = 2 ** 20;

export interface TracedFrame extends FrameStart, Partial<FrameEnd> {
  /** Its latest. */
  step?: InterpreterStep;
  stepCost?: bigint;
}

/** Answers a tracer script's questions about where the run now stands. */
export function tracerView(
  { state, evm, block }: ForkMachine,
  frames: TracedFrame[],
  gasPrice: bigint,
  place: Place | undefined,
): HostFunction {
  const began = performance.now();
  const frame = (): Partial<TracedFrame> => frames.at(-1) ?? {};
  const step = () => {
    const { step } = frame();
    if (!step) throw new Error('log can be used only in step and fault');
    return step;
  };
  const account = (address: Primitive) => state.account(hexOf(address, 20));

  const answers: Record<string, HostFunction> = {
    op: () => step().opcode.code,
    opName: () => step().opcode.name.replace('PREVRANDAO', 'DIFFICULTY'),
    isPush: () => step().opcode.name.startsWith('PUSH'),
    pc: () => step().pc,
    gasLeft: () => Number(step().gasLeft),
    cost: () => Number(frame().stepCost),
    depth: () => step().depth + 1,
    refund: () => Number(step().gasRefund),
    stackLength: () => step().stack.length,
    peek: (at) => {
      const { stack } = step();
      const value = stack[stack.length - 1 - Number(at)];
      if (value !== undefined) return value;
      throw new RangeError(`the stack has ${stack.length} items, and no item ${String(at)}`);
    },
    memoryLength: () => step().memory.length,
    memory: (start, end) => memorySlice(step().memory, Number(start), Number(end)),
    address: () => step().address.toString(),
    caller: () => frames.findLast(({ type }) => type !== 'DELEGATECALL')?.from,
    callValue: () => frame().value ?? 0n,

    type: () => frame().type,
    from: () => frame().from,
    to: () => frame().to,
    value: () => frame().value,
    gas: () => Number(frame().gas),
    input: () => bytesToHex(frame().input ?? NO_BYTES),
    gasUsed: () => Number(frame().gasUsed),
    output: () => bytesToHex(frame().output ?? NO_BYTES),
    error: () => frame().error,
    gasPrice: () => gasPrice,
    block: () => Number(block.header.number),
    txHash: () => place?.txHash,
    txIndex: () => place?.txIndex,
    blockHash: () => place?.blockHash,
    coinbase: () => block.header.coinbase.toString(),
    time: () => `${Math.round(performance.now() - began)}ms`,

    balance: (address) => account(address).balance,
    nonce: (address) => Number(account(address).nonce),
    code: (address) => bytesToHex(account(address).code),
    storage: (address, slot) => wordOf(state.storage(hexOf(address, 20), hexOf(slot, 32))),
    exists: (address) => {
      const { balance, nonce, code } = account(address);
      return balance > 0n || nonce > 0n || code.length > 0;
    },
    isPrecompile: (address) => evm.precompiles.has(hexOf(address, 20).slice(2)),
    created: (from, nonce) => getCreateAddress({ from: String(from), nonce: Number(nonce) }),
    created2: (from, salt, code) =>
      getCreate2Address(String(from), String(salt), keccak256(String(code))),
  };
  const byName = new Map(Object.entries(answers));
  return (name, ...values) => byName.get(String(name))?.(...values);
}

/** The script is not trusted, and these go on to the node. */
function hexOf(value: Primitive, size: number): string {
  const text = String(value);
  if (text.length === 2 + 2 * size && /^0x[0-9a-f]*$/.test(text)) return text;
  throw new TypeError(`expected ${size} bytes`);
}

function memorySlice(memory: Uint8Array, start: number, end: number): string {
  if (!(start >= 0 && start <= end && end <= memory.length + MAX_MEMORY_PADDING)) {
    throw new RangeError(`memory has ${memory.length} bytes, and no slice from ${start} to ${end}`);
  }
  return bytesToHex(memory.subarray(start, end)).padEnd(2 + 2 * (end - start), '0');
}
