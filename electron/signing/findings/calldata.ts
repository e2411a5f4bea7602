import { AbiCoder, FunctionFragment, dataLength, dataSlice, getBytes } from 'ethers';
import { isUnlimited } from '#shared/amount';
import { toFailure } from '#shared/errors';
import type { Hex } from '#shared/primitives';
import { visible } from '#shared/text';
import { STUFFED, assertCanonicalLayout } from './abi-layout';
import { info, warning, type Finding } from './finding';
import { isTokenCall, knownMethod, selectorOf } from './known-calls';

const MAX_SIGNATURE_LENGTH = 1024;
const MAX_SIGNATURE_BRACKETS = 32;

export interface MethodHints {
  /** The caller's word for what it calls. */
  claimed?: string | undefined;
  /** What the user's own selector database has for it. */
  stored?: string | undefined;
}

export interface DecodedCall {
  name: string;
  signature: string;
  /** A hint's argument names are dropped: the selector does not vouch for them. */
  inputs: { name: string; type: string; value: unknown }[];
}

export function spellValue(value: unknown): string {
  return Array.isArray(value) ? `[${value.map(spellValue).join(', ')}]` : visible(String(value));
}

function parseSignature(signature: string): FunctionFragment {
  const brackets = signature.replace(/[^([]/g, '').length;
  if (signature.length > MAX_SIGNATURE_LENGTH || brackets > MAX_SIGNATURE_BRACKETS) {
    throw new Error('the signature is too long');
  }
  try {
    return FunctionFragment.from(FunctionFragment.from(signature.trim()).format());
  } catch {
    throw new Error('it is not a signature such as transfer(address,uint256)');
  }
}

function decodeAs(method: FunctionFragment, data: Hex): DecodedCall {
  const signature = method.format();
  if (method.selector !== selectorOf(data)) {
    throw new Error(`the selector of ${signature} is ${method.selector}, not ${selectorOf(data)}`);
  }
  const encoded = dataSlice(data, 4);
  assertCanonicalLayout(method.inputs, getBytes(encoded));
  const coder = AbiCoder.defaultAbiCoder();
  try {
    const values = coder.decode(method.inputs, encoded);
    if (coder.encode(method.inputs, values) !== encoded) throw new Error(STUFFED);
    const inputs = method.inputs.map((input, index) => {
      const value: unknown = values[index];
      return { name: input.name, type: input.format(), value };
    });
    return { name: method.name, signature, inputs };
  } catch {
    // The layout is sound, so what is left is bits that no value of the type has.
    throw new Error(STUFFED);
  }
}

/** The call, if the data is exactly one; otherwise Clef's words for why not. */
export function decodeCall(
  data: Hex,
  { claimed, stored }: MethodHints = {},
): { call?: DecodedCall; problem?: string } {
  const known = knownMethod(data);
  try {
    if (claimed !== undefined) {
      const method = parseSignature(claimed);
      if (!known) return { call: decodeAs(method, data) };
      // Selectors are short enough to collide on purpose, so a standard's meaning comes first.
      if (method.format() !== known.format()) throw new Error(`it calls ${known.format()}`);
    }
    const method = known ?? (stored === undefined ? undefined : parseSignature(stored));
    if (method) return { call: decodeAs(method, data) };
    const why = `signature ${selectorOf(data).slice(2)} not found`;
    return { problem: `the ABI signature could not be found: ${why}` };
  } catch (error) {
    const verb = claimed === undefined ? 'verified' : 'matched';
    return { problem: `provided ABI signature could not be ${verb}: ${toFailure(error).message}` };
  }
}

/** Read from the standard's own arguments, since tokens ignore whatever is stuffed in after them. */
function allowanceFindings(data: Hex): Finding[] {
  const method = isTokenCall(data) ? knownMethod(data) : undefined;
  if (!method || !/^(approve|increaseAllowance|permit|setApprovalForAll)$/.test(method.name)) {
    return [];
  }
  const word = (name: string) => {
    const start = 10 + 64 * method.inputs.findIndex((input) => input.name === name);
    return start < 10 ? 0n : BigInt(`0x0${data.slice(start, start + 64)}`);
  };
  if (!isUnlimited(word('amount')) && word('approved') === 0n) return [];
  return [
    warning('This is an unlimited allowance: the spender can take all of this token, at any time'),
  ];
}

export function calldataFindings(data: Hex, hints?: MethodHints): Finding[] {
  const length = dataLength(data) - 4;
  const notAbi = (why: string) => warning(`Transaction data is not valid ABI (${why})`);
  if (data === '0x') return [];
  if (length < 0) return [notAbi('missing the 4 byte call prefix')];

  const { call, problem = '' } = decodeCall(data, hints);
  const inputs = call?.inputs.map(({ type, value }) => `${type}: ${spellValue(value)}`) ?? [];
  return [
    ...(length % 32 === 0 ? [] : [notAbi(`length should be a multiple of 32 (was ${length})`)]),
    call
      ? info(`Transaction invokes the following method: "${call.name}(${inputs.join(',')})"`)
      : warning(`Transaction contains data, but ${problem}`),
    ...allowanceFindings(data),
  ];
}
