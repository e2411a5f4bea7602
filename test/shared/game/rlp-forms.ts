// Ways to write a transcript that the product's own encoder never would.
import { concat, dataLength, decodeRlp, encodeRlp, toBeArray, toBeHex } from 'ethers';
import { encodeTranscript } from '#shared/game/transcript';

/** Bytes to be placed in a tree exactly as they are. */
export const verbatim = (bytes) => ({ verbatim: bytes });

const contentOf = (node) => (Array.isArray(node) ? concat(node.map(encodeTree)) : node);

/** An item with a long header, whether it needs one or not, and `padding` zeros before the length. */
export function longForm(node, padding = 0) {
  const content = contentOf(node);
  const length = concat([new Uint8Array(padding), toBeHex(dataLength(content))]);
  const prefix = (Array.isArray(node) ? 0xf7 : 0xb7) + dataLength(length);
  return verbatim(concat([toBeArray(prefix), length, content]));
}

/** RLP of nested arrays of hex, which may hold `verbatim` parts. */
export function encodeTree(node) {
  if (typeof node === 'string') return encodeRlp(node);
  if (!Array.isArray(node)) return node.verbatim;
  const content = contentOf(node);
  const length = dataLength(content);
  return length > 55
    ? longForm([verbatim(content)]).verbatim
    : concat([toBeArray(0xc0 + length), content]);
}

export const treeOf = (domain, messages) => decodeRlp(encodeTranscript(domain, messages));

/** A copy of the tree in which `change` has replaced the node at `path`. */
export function changeAt(node, [step, ...rest], change) {
  return step === undefined ? change(node) : node.with(step, changeAt(node[step], rest, change));
}

export function pathsIn(node, path = []) {
  const below = Array.isArray(node) ? node.flatMap((child, i) => pathsIn(child, [...path, i])) : [];
  return [path, ...below];
}

const CURVE_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;

/** The other signature of the same digest by the same key, which `ecrecover` would accept. */
export function withHighS(signature) {
  const s = CURVE_ORDER - BigInt(`0x${signature.slice(66, 130)}`);
  return concat([
    signature.slice(0, 66),
    toBeHex(s, 32),
    signature.endsWith('1b') ? '0x1c' : '0x1b',
  ]);
}
