import type { QuickJSWASMModule } from 'quickjs-emscripten-core';
import { Sandbox, type SandboxOptions } from './sandbox';

const PAGE_BYTES = 2 ** 16;
/** What the QuickJS build asks for at its start: its own data, its stack and a first heap. */
const INITIAL_BYTES = 16 * 2 ** 20;

/** Node has this global, but only the DOM's types describe it. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => object;
};

/**
 * QuickJS in a WebAssembly instance of its own. Loading one takes tens of milliseconds, and opening
 * a sandbox in it under one. Once a script has hit a limit, load another.
 */
export class Engine {
  private constructor(private readonly quickjs: QuickJSWASMModule) {}

  /**
   * `memoryBytes`, at least 16 MiB, is shared by its open sandboxes. It caps the instance's memory,
   * because QuickJS's own limit does not see the size of its blocks in WebAssembly.
   */
  static async load(memoryBytes: number): Promise<Engine> {
    const [core, { default: variant }] = await Promise.all([
      import('quickjs-emscripten-core'),
      import('@jitl/quickjs-singlefile-cjs-release-sync'),
    ]);
    const wasmMemory = new WebAssembly.Memory({
      initial: INITIAL_BYTES / PAGE_BYTES,
      maximum: Math.ceil(memoryBytes / PAGE_BYTES),
    });
    const capped = core.newVariant(variant, { wasmMemory });
    return new Engine(await core.newQuickJSWASMModuleFromVariant(capped));
  }

  /** A new global scope, which shares no value with any other. */
  open(options: SandboxOptions): Sandbox {
    return new Sandbox(this.quickjs.newRuntime(), options);
  }
}
