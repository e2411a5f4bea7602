import type { TypedTransaction } from '@ethereumjs/tx';
import bigIntegerSource from 'big-integer/BigInteger.min.js?raw';
import { HongbaoError, hasCode } from '#shared/errors';
import { Engine } from '../../sandbox/engine';
import type { Sandbox } from '../../sandbox/sandbox';
import { runAsSender, type ForkMachine } from '../engine/forked-chain';
import type { Frame } from '../engine/frames';
import type { Place } from '../jobs';
import { installTracerApi } from './tracer-api';
import { tracerView, type TracedFrame } from './tracer-view';

const TIME_MS = 60_000;
const MEMORY_BYTES = 256 * 2 ** 20;

/** The library that geth gives its tracers, with the method that its manual has from Go's. */
const BIG_INTEGER = `${bigIntegerSource}\nbigInt.prototype.String = function () { return this.toString() };`;

/** Runs a transaction under a geth-style JavaScript tracer, and gives its result as JSON. */
export async function runScriptTracer(
  machine: ForkMachine,
  tx: TypedTransaction,
  root: Frame,
  { tracer, fileName }: { tracer: string; fileName: string },
  place: Place | undefined,
): Promise<string> {
  const { baseFeePerGas = 0n } = machine.block.header;
  const gasPrice = baseFeePerGas + tx.getEffectivePriorityFee(baseFeePerGas);
  const frames: TracedFrame[] = [];
  const functions = { __host: tracerView(machine, frames, gasPrice, place) };
  const sandbox = (await Engine.load(MEMORY_BYTES)).open({ timeMs: TIME_MS, functions });
  try {
    sandbox.run(BIG_INTEGER, 'api');
    sandbox.run(`(${installTracerApi.toString()})(__host, bigInt)`, 'api');
    // On the script's first line, so that its errors name the right one.
    sandbox.run(`__adopt((${tracer.trimEnd().replace(/;$/, '')}\n))`, fileName);
    attach(sandbox, machine, frames);
    sandbox.call('__setup');
    await runAsSender(machine, tx);
    frames.push({ ...root, gas: tx.gasLimit });
    return String(sandbox.call('__result'));
  } catch (error) {
    if (!hasCode(error, 'invalid-input')) throw error;
    throw new HongbaoError('invalid-input', `The tracer failed: ${error.message}`);
  } finally {
    sandbox.close();
  }
}

function attach(sandbox: Sandbox, { evm, watch }: ForkMachine, frames: TracedFrame[]): void {
  const has = (name: string) => sandbox.call('__has', name) === true;
  if (!has('result') || !has('fault')) {
    throw new HongbaoError('invalid-input', 'it must be an object with result and fault methods.');
  }
  if (has('enter') !== has('exit')) {
    throw new HongbaoError('invalid-input', 'it must have both enter and exit, or neither.');
  }

  const wantsSteps = has('step');
  evm.events.on('step', (step) => {
    const { dynamicFee = 0n, name } = step.opcode;
    // geth counts the gas that a call hands on as part of its cost.
    const stepCost = dynamicFee + (/CALL(CODE)?$/.test(name) ? watch.forwardedGas : 0n);
    Object.assign(frames.at(-1) ?? {}, { step, stepCost });
    if (wantsSteps) sandbox.call('__step');
  });
  // The outermost frame is not entered or left: `result` is told about it.
  watch.observer = {
    enter(start) {
      frames.push({ ...start });
      if (frames.length > 1) sandbox.call('__enter');
    },
    fault(error) {
      Object.assign(frames.at(-1) ?? {}, { error });
      sandbox.call('__fault');
    },
    exit(end) {
      Object.assign(frames.at(-1) ?? {}, end);
      if (frames.length > 1) sandbox.call('__exit');
      frames.pop();
    },
  };
}
