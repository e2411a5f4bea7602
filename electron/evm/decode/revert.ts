import { AbiCoder, hexlify } from 'ethers';

const ERROR = '0x08c379a0';
const PANIC = '0x4e487b71';

/** Solidity's panic codes, under the names that geth's tracers give them. */
const PANICS = new Map([
  [0x00n, 'generic panic'],
  [0x01n, 'assert(false)'],
  [0x11n, 'arithmetic underflow or overflow'],
  [0x12n, 'division or modulo by zero'],
  [0x21n, 'enum overflow'],
  [0x22n, 'invalid encoded storage byte array accessed'],
  [0x31n, 'out-of-bounds array access; popping on an empty array'],
  [0x32n, 'out-of-bounds access of an array or bytesN'],
  [0x41n, 'out of memory'],
  [0x51n, 'uninitialized function'],
]);

export const selectorIn = (data: Uint8Array) => hexlify(data.subarray(0, 4));

/** The text of an `Error(string)` or a `Panic(uint256)`. An error's text is the contract's own. */
export function standardRevert(output: Uint8Array): { isPanic: boolean; text: string } | undefined {
  const decode = (type: string) =>
    String(AbiCoder.defaultAbiCoder().decode([type], output.subarray(4))[0]);
  try {
    if (selectorIn(output) === ERROR) return { isPanic: false, text: decode('string') };
    if (selectorIn(output) !== PANIC) return undefined;
    const code = BigInt(decode('uint256'));
    return {
      isPanic: true,
      text: PANICS.get(code) ?? `unknown panic code: 0x${code.toString(16)}`,
    };
  } catch {
    return undefined;
  }
}
