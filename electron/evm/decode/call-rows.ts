import { AbiCoder, Interface, getAddress, hexlify, type ParamType } from 'ethers';
import escrow from '#artifacts/PacketEscrow' with { type: 'json' };
import token from '#artifacts/PacketToken' with { type: 'json' };
import verifier from '#artifacts/PacketVerify' with { type: 'json' };
import type { CallRow } from '#shared/preview';
import { visible } from '#shared/text';
import { knownMethod } from '../../signing/findings/known-calls';
import { REVERTED, isCreation, type Frame } from '../engine/frames';
import { selectorIn, standardRevert } from './revert';

const MAX_DECODED_BYTES = 8192;
const MAX_RAW_BYTES = 68;
const MAX_TEXT_LENGTH = 600;
const MAX_REASON_LENGTH = 200;

const OWN_FRAGMENTS = [...escrow.abi, ...token.abi, ...verifier.abi].filter(
  ({ type }) => type === 'function' || type === 'error',
);

/** What only shows up inside a call: the NFT standards' hooks, views and ERC-6093 errors. */
const NFT_FRAGMENTS = [
  'function ownerOf(uint256 tokenId) returns (address)',
  'function balanceOf(address owner, uint256 tokenId) returns (uint256)',
  'function isApprovedForAll(address owner, address operator) returns (bool)',
  'function onERC721Received(address operator, address from, uint256 tokenId, bytes data) returns (bytes4)',
  'function onERC1155Received(address operator, address from, uint256 tokenId, uint256 count, bytes data) returns (bytes4)',
  'error ERC721NonexistentToken(uint256 tokenId)',
  'error ERC721IncorrectOwner(address sender, uint256 tokenId, address owner)',
  'error ERC721InsufficientApproval(address operator, uint256 tokenId)',
  'error ERC721InvalidReceiver(address receiver)',
  'error ERC1155InsufficientBalance(address sender, uint256 balance, uint256 needed, uint256 tokenId)',
  'error ERC1155MissingApprovalForAll(address operator, address owner)',
  'error ERC1155InvalidReceiver(address receiver)',
];

const clip = (text: string, length: number) =>
  text.length > length ? `${text.slice(0, length)}…` : text;

/** Puts frames into words. A name comes from a selector, which any contract can borrow. */
export class FrameDecoder {
  readonly #abi = new Interface([...OWN_FRAGMENTS, ...NFT_FRAGMENTS]);
  readonly #methods = new Map<string, ReturnType<typeof knownMethod>>();

  /** With `hidesSecrets`, a game's secrets are left out of the arguments. */
  constructor(private readonly hidesSecrets: boolean) {}

  /** The first frame is charged for the whole transaction, so it is shown with its gas limit. */
  rows(frames: Frame[], gasLimit: bigint): CallRow[] {
    return frames.map((frame) =>
      this.#row(frame.depth === 0 ? { ...frame, gas: gasLimit } : frame),
    );
  }

  #row(frame: Frame): CallRow {
    const { depth, type, gas, gasUsed, undone, value = 0n } = frame;
    const parties = { from: getAddress(frame.from), to: getAddress(frame.to) };
    const { output, ...call } = isCreation(frame) ? creationData(frame) : this.#callData(frame);
    const outcome = frame.error === undefined ? { output } : { error: this.reason(frame) };
    return { depth, type, value, gas, gasUsed, undone, ...parties, ...call, ...outcome };
  }

  /** Why a frame failed. */
  reason({ error = '', output }: Frame): string {
    if (error !== REVERTED) return error;
    if (output.length === 0) return 'reverted with no reason';
    const standard = standardRevert(output);
    if (standard?.isPanic) return `panic: ${standard.text}`;
    if (standard) return `reverted with “${visible(clip(standard.text, MAX_REASON_LENGTH))}”`;
    const custom = output.length >= 4 ? this.#abi.getError(selectorIn(output)) : null;
    const values = custom ? this.#decode(custom.inputs, output.subarray(4)) : undefined;
    if (custom && values !== undefined) return `reverted with ${custom.name}(${values})`;
    // An unknown error may quote its input, and so a secret.
    return `reverted with ${raw(output, this.hidesSecrets ? 4 : MAX_RAW_BYTES)}`;
  }

  #callData({ input, output }: Frame): Pick<CallRow, 'method' | 'input' | 'output'> {
    const method = input.length >= 4 ? this.#method(selectorIn(input)) : undefined;
    const values = method && this.#decode(method.inputs, input.subarray(4));
    const rawOutput = output.length > 0 ? raw(output) : undefined;
    if (!method || values === undefined) {
      // Known but malformed arguments are not shown raw, since they could be a game's secrets.
      const shown = method && this.hidesSecrets ? 4 : MAX_RAW_BYTES;
      const hasSelector = input.length % 32 === 4;
      return {
        method: hasSelector ? selectorIn(input) : undefined,
        input: input.length > 0 ? raw(input, shown) : undefined,
        output: rawOutput,
      };
    }
    const results = method.outputs.length > 0 ? this.#decode(method.outputs, output) : undefined;
    return {
      method: method.name,
      input: `${method.name}(${values})`,
      output: results ?? rawOutput,
    };
  }

  /** Our own ABI first, because it also knows what a function returns. */
  #method(selector: string) {
    if (!this.#methods.has(selector)) {
      this.#methods.set(selector, this.#abi.getFunction(selector) ?? knownMethod(selector));
    }
    return this.#methods.get(selector);
  }

  #decode(params: readonly ParamType[], data: Uint8Array): string | undefined {
    if (data.length > MAX_DECODED_BYTES) return undefined;
    try {
      const values = AbiCoder.defaultAbiCoder().decode(params, data);
      return this.#spellAll(params, values);
    } catch {
      return undefined;
    }
  }

  #spellAll(params: readonly ParamType[], values: unknown[]): string {
    const spelled = params.map((param, index) => {
      const isSecret = this.hidesSecrets && /^secrets?$/.test(param.name);
      const text = isSecret ? '(not shown)' : this.#spell(param, values[index]);
      return (param.name ? `${param.name}: ` : '') + clip(text, MAX_TEXT_LENGTH);
    });
    return spelled.join(', ');
  }

  #spell(param: ParamType, value: unknown): string {
    if (!Array.isArray(value)) {
      return param.type === 'string' ? `“${visible(String(value))}”` : String(value);
    }
    if (!param.isArray()) return `{${this.#spellAll(param.components ?? [], value)}}`;
    return `[${value.map((item) => this.#spell(param.arrayChildren, item)).join(', ')}]`;
  }
}

const sizeOf = (data: Uint8Array) => `${data.length.toLocaleString('en-US')} bytes`;

function raw(data: Uint8Array, shown = MAX_RAW_BYTES): string {
  const start = hexlify(data.subarray(0, shown));
  return data.length > shown ? `${start}… (${sizeOf(data)})` : start;
}

function creationData({ input, output }: Frame) {
  return { input: `${sizeOf(input)} of creation code`, output: `${sizeOf(output)} of code` };
}
