import type { QuickJSContext, QuickJSHandle, QuickJSRuntime } from 'quickjs-emscripten-core';
import { HongbaoError } from '#shared/errors';
import { visible } from '#shared/text';

/** Some 700 calls deep, and well short of where the thread's own stack would give out. */
const STACK_BYTES = 128 * 1024;
const MAX_MESSAGE_LENGTH = 300;

/** What crosses the boundary. A string ends at its first NUL: send outside text as JSON. */
export type Primitive = string | number | bigint | boolean | null | undefined;

/** An argument that is not a primitive arrives as `undefined`. What it throws, the script can catch. */
export type HostFunction = (...values: Primitive[]) => Primitive;

export interface SandboxOptions {
  /** For all runs and calls together, counting only the time spent inside them. */
  timeMs: number;
  /** Globals of these names. They are the script's only way out. */
  functions?: Record<string, HostFunction>;
}

type Outcome = ReturnType<QuickJSContext['evalCode']>;

/**
 * Runs untrusted JavaScript. A script that throws gives an `invalid-input` error; one that runs out
 * of time, memory or stack gives `limit-exceeded`, and so does every call after that.
 *
 * Calls block their thread, and time is checked between steps of the script, not inside a slow
 * built-in. So use it in a worker, and have the worker's owner end it if it overstays.
 */
export class Sandbox {
  readonly #context: QuickJSContext;
  readonly #timeMs: number;
  #spentMs = 0;
  #deadline = Infinity;
  #exhausted?: HongbaoError;

  constructor(
    private readonly runtime: QuickJSRuntime,
    { timeMs, functions = {} }: SandboxOptions,
  ) {
    this.#timeMs = timeMs;
    runtime.setMaxStackSize(STACK_BYTES);
    runtime.setInterruptHandler(() => performance.now() > this.#deadline);
    const context = (this.#context = runtime.newContext());
    for (const [name, run] of Object.entries(functions)) {
      context
        .newFunction(name, (...values) => this.#toHandle(run(...values.map(this.#toPrimitive))))
        .consume((handle) => context.setProp(context.global, name, handle));
    }
  }

  /** Runs a script in the global scope, and gives the value of its last statement. */
  run(source: string, fileName = 'script.js'): Primitive {
    return this.#limited(() => this.#context.evalCode(source, fileName, { type: 'global' }));
  }

  /** Calls a global function. Whatever earlier runs and calls left behind is still there. */
  call(name: string, ...values: Primitive[]): Primitive {
    const context = this.#context;
    return this.#limited(() => {
      const callee = context.getProp(context.global, name);
      const handles = values.map((value) => this.#toHandle(value));
      const outcome = context.callFunction(callee, context.undefined, handles);
      for (const handle of [callee, ...handles]) handle.dispose();
      return outcome;
    });
  }

  /** An exhausted heap may be past freeing. It goes when its engine does. */
  close(): void {
    if (this.#exhausted) return;
    this.#context.dispose();
    this.runtime.dispose();
  }

  #limited(task: () => Outcome): Primitive {
    if (this.#exhausted) throw this.#exhausted;
    const began = performance.now();
    this.#deadline = began + this.#timeMs - this.#spentMs;
    let result: { value: Primitive } | { problem: string };
    try {
      const outcome = task();
      result = outcome.error
        ? { problem: outcome.error.consume((error) => this.#describe(error)) }
        : { value: outcome.value.consume(this.#toPrimitive) };
    } catch (error) {
      // The engine itself gave way: the thread's stack ran out first, or it could not allocate.
      throw this.#exhaust(error instanceof RangeError ? 'stack' : 'memory');
    }
    this.#spentMs += performance.now() - began;
    if (this.#spentMs > this.#timeMs) throw this.#exhaust(`${this.#timeMs} ms`);
    if ('value' in result) return result.value;
    // With no memory left even for an error, QuickJS throws null.
    if (/^(InternalError: out of memory|null$|$)/.test(result.problem))
      throw this.#exhaust('memory');
    if (/^\w+Error: stack overflow/.test(result.problem)) throw this.#exhaust('stack');
    throw new HongbaoError('invalid-input', visible(result.problem.slice(0, MAX_MESSAGE_LENGTH)));
  }

  #exhaust(limit: string): HongbaoError {
    const message = `The script was stopped at its limit of ${limit}.`;
    return (this.#exhausted = new HongbaoError('limit-exceeded', message));
  }

  /** "TypeError: not a function (rules.js:3)" */
  #describe(error: QuickJSHandle): string {
    const context = this.#context;
    const text = context.getString(error);
    if (context.typeof(error) !== 'object' || text === 'null') return text;
    const stack = context.getProp(error, 'stack').consume(this.#toPrimitive);
    const place = /[^\s(]+?:\d+/.exec(String(stack).slice(0, MAX_MESSAGE_LENGTH));
    return place ? `${text} (${place[0]})` : text;
  }

  #toHandle(value: Primitive): QuickJSHandle {
    const context = this.#context;
    switch (typeof value) {
      case 'string':
        return context.newString(value);
      case 'number':
        return context.newNumber(value);
      case 'bigint':
        return context.newBigInt(value);
      case 'boolean':
        return value ? context.true : context.false;
      default:
        return value === null ? context.null : context.undefined;
    }
  }

  readonly #toPrimitive = (handle: QuickJSHandle): Primitive => {
    const context = this.#context;
    switch (context.typeof(handle)) {
      case 'string':
        return context.getString(handle);
      case 'number':
        return context.getNumber(handle);
      case 'bigint':
        return context.getBigInt(handle);
      case 'boolean':
        return context.sameValue(handle, context.true);
      default:
        return context.sameValue(handle, context.null) ? null : undefined;
    }
  };
}
