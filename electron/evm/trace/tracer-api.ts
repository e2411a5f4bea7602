import type BigIntegers from 'big-integer';
import type { Primitive } from '../../sandbox/sandbox';

/**
 * geth's tracer API. This function's own source is what runs in the sandbox, so it must use nothing
 * from outside itself. Every value comes from `host`, by name, when the script asks for it.
 */
export function installTracerApi(
  host: (name: string, ...values: Primitive[]) => Primitive,
  bigInt: typeof BigIntegers,
): void {
  type Bytes = string | ArrayLike<number>;
  type Integer = BigIntegers.BigInteger | number | string;

  const toHex = (bytes: Bytes) =>
    typeof bytes === 'string'
      ? `0x${bytes.replace(/^0x/i, '').toLowerCase()}`
      : `0x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
  const bytesOf = (hex: Primitive) =>
    Uint8Array.from(String(hex).slice(2).match(/../g) ?? [], (pair) => parseInt(pair, 16));
  const fitted = (bytes: Bytes, size: number) => {
    const digits = toHex(bytes).slice(2);
    return `0x${digits.padStart(2 * size, '0').slice(-2 * size)}`;
  };
  const bigOf = (value: Primitive) => (typeof value === 'bigint' ? bigInt(value) : undefined);
  const plain = (name: string) => () => host(name);
  const bytes = (name: string) => () => bytesOf(host(name));
  const big = (name: string) => () => bigOf(host(name));

  const log = {
    op: { toNumber: plain('op'), toString: plain('opName'), isPush: plain('isPush') },
    stack: { length: plain('stackLength'), peek: (at: number) => bigOf(host('peek', at)) },
    memory: {
      length: plain('memoryLength'),
      slice: (start: Integer, end: Integer) => bytesOf(host('memory', Number(start), Number(end))),
      getUint: (at: Integer) => bigInt(BigInt(String(host('memory', Number(at), Number(at) + 32)))),
    },
    contract: {
      getCaller: bytes('caller'),
      getAddress: bytes('address'),
      getValue: big('callValue'),
      getInput: bytes('input'),
    },
    getPC: plain('pc'),
    getGas: plain('gasLeft'),
    getCost: plain('cost'),
    getDepth: plain('depth'),
    getRefund: plain('refund'),
    getError: plain('error'),
  };
  const db = {
    getBalance: (address: Bytes) => bigOf(host('balance', fitted(address, 20))),
    getNonce: (address: Bytes) => host('nonce', fitted(address, 20)),
    getCode: (address: Bytes) => bytesOf(host('code', fitted(address, 20))),
    getState: (address: Bytes, slot: Bytes) =>
      bytesOf(host('storage', fitted(address, 20), fitted(slot, 32))),
    exists: (address: Bytes) => host('exists', fitted(address, 20)),
  };
  const frame = {
    getType: plain('type'),
    getFrom: bytes('from'),
    getTo: bytes('to'),
    getInput: bytes('input'),
    getGas: plain('gas'),
    getValue: big('value'),
  };
  const frameResult = {
    getGasUsed: plain('gasUsed'),
    getOutput: bytes('output'),
    getError: plain('error'),
  };
  const context = () => ({
    type: host('type'),
    from: frame.getFrom(),
    to: frame.getTo(),
    input: frame.getInput(),
    gas: host('gas'),
    gasUsed: host('gasUsed'),
    gasPrice: bigOf(host('gasPrice')),
    value: frame.getValue(),
    block: host('block'),
    coinbase: bytesOf(host('coinbase')),
    output: frameResult.getOutput(),
    error: host('error'),
    time: host('time'),
    ...(host('txHash') !== undefined && {
      txHash: bytesOf(host('txHash')),
      blockHash: bytesOf(host('blockHash')),
      txIndex: host('txIndex'),
    }),
  });

  let tracer: Partial<Record<string, (...values: unknown[]) => unknown>> = {};
  Object.assign(globalThis, {
    toHex,
    toWord: (value: Bytes) => bytesOf(fitted(value, 32)),
    toAddress: (value: Bytes) => bytesOf(fitted(value, 20)),
    toContract: (from: Bytes, nonce: number) => bytesOf(host('created', fitted(from, 20), nonce)),
    toContract2: (from: Bytes, salt: Bytes, code: Bytes) =>
      bytesOf(host('created2', fitted(from, 20), fitted(salt, 32), toHex(code))),
    isPrecompiled: (address: Bytes) => host('isPrecompile', fitted(address, 20)),
    slice: (data: Uint8Array, start: number, end: number) => data.slice(start, end),
    big: { NewInt: bigInt },

    __adopt: (given?: typeof tracer) => void (tracer = given ?? {}),
    __has: (name: string) => typeof tracer[name] === 'function',
    __setup: () => void tracer.setup?.('{}'),
    __step: () => void tracer.step?.(log, db),
    __fault: () => void tracer.fault?.(log, db),
    __enter: () => void tracer.enter?.(frame),
    __exit: () => void tracer.exit?.(frameResult),
    __result: () => JSON.stringify(tracer.result?.(context(), db) ?? null),
  });
}
