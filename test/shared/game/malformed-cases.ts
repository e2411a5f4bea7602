import { ZeroHash, concat, dataLength, toBeHex } from 'ethers';
import { MAX_TRANSCRIPT_BYTES } from '#shared/game/transcript';
import { honestGame } from '#test/support/games';
import { changeAt, encodeTree, longForm, treeOf, verbatim } from './rlp-forms';

const { domain, messages } = honestGame();
const tree = treeOf(domain, messages);
const honest = encodeTree(tree);
const [READY, SETTLE] = [6, 12];

const malformed = (name, transcript, index = 0) => {
  return { name, transcript, expected: { verdict: 'invalid', reason: 'malformed', index } };
};
/** A path into the messages starts with 3, and then gives the index of the message. */
const misspelt = (name, path, change) => {
  return malformed(name, encodeTree(changeAt(tree, path, change)), path[1] ?? 0);
};

const padded = (size) => {
  const withFiller = (length) => encodeTree(tree.with(3, [tree[3][0], `0x${'00'.repeat(length)}`]));
  return withFiller(60_000 + size - dataLength(withFiller(60_000)));
};
const deeplyNested = Array.from({ length: 500 }).reduce(
  (inner) => verbatim(encodeTree([inner])),
  [],
);
const asBytes = (list) => concat(list.map(encodeTree));

export const MALFORMED_CASES = [
  malformed('no bytes', '0x'),
  malformed('an empty list', '0xc0'),
  malformed('a byte after the end', concat([honest, '0x00'])),
  malformed('a missing last byte', honest.slice(0, -2)),
  malformed('a length of 2^64 − 1', '0xffffffffffffffffff'),
  malformed('a header cut short', '0xfa01'),
  malformed('filler up to exactly 64 KiB', padded(MAX_TRANSCRIPT_BYTES), 1),
  malformed('filler one byte past 64 KiB', padded(MAX_TRANSCRIPT_BYTES + 1)),
  malformed('filler far past 64 KiB', padded(MAX_TRANSCRIPT_BYTES + 9)),
  malformed(
    'debris after the messages',
    encodeTree(changeAt(tree, [3], (list) => [...list, verbatim('0xb8')])),
    13,
  ),
  misspelt('a string for the whole', [], asBytes),
  misspelt('a fifth header item', [], (items) => [...items, '0x']),
  misspelt('a padded length', [], (items) => longForm(items, 1)),
  misspelt('version 2', [0], () => '0x02'),
  misspelt('a header on a small byte', [0], () => verbatim('0x8101')),
  misspelt('a 33-byte chain id', [1], () => toBeHex(2n ** 256n)),
  misspelt('a 19-byte escrow', [2], (address) => address.slice(0, -2)),
  misspelt('a string for the messages', [3], asBytes),
  misspelt('a string for a message', [3, 2], asBytes),
  misspelt('deep nesting for a message', [3, 2], () => deeplyNested),
  misspelt('a message without its signature', [3, 2], (items) => items.slice(0, -1)),
  misspelt('a fifth item in a message', [3, 2], (items) => [...items, '0x']),
  misspelt('type 0', [3, 2, 0], () => '0x'),
  misspelt('type 7', [3, 2, 0], () => '0x07'),
  misspelt('type 7 with only a session', [3, 2], (items) =>
    items.with(0, '0x07').with(2, [ZeroHash]),
  ),
  misspelt('type 258', [3, 2, 0], () => '0x0102'),
  misspelt('a list for a signer', [3, 2, 1], () => Array(20).fill('0x01')),
  misspelt('a long header on a signer', [3, 2, 1], (address) => longForm(address)),
  misspelt('a 64-byte signature', [3, 2, 3], (signature) => signature.slice(0, -2)),
  misspelt('a signature that overruns its message', [3, 2, 3], (signature) =>
    verbatim(concat(['0xb841', signature.slice(0, -2)])),
  ),
  misspelt('a missing field', [3, 2, 2], (fields) => fields.slice(0, -1)),
  misspelt('an extra field', [3, 2, 2], (fields) => [...fields, '0x']),
  misspelt('a 31-byte session', [3, 2, 2, 0], (session) => session.slice(0, -2)),
  misspelt('an amount with a leading zero', [3, 2, 2, 2], (amount) => concat(['0x00', amount])),
  misspelt('zero as a zero byte', [3, 2, 2, 2], () => '0x00'),
  misspelt('rules past 8 bits', [3, 0, 2, 3], () => toBeHex(2n ** 8n + 1n)),
  misspelt('a fee past 16 bits', [3, 0, 2, 4], () => toBeHex(2n ** 16n + 100n)),
  misspelt('a startBy past 64 bits', [3, 0, 2, 5], (time) => toBeHex(2n ** 64n + BigInt(time))),
  misspelt('a window past 32 bits', [3, 0, 2, 6], (time) => toBeHex(2n ** 32n + BigInt(time))),
  misspelt('four players', [3, READY, 2, 1], (list) => list.slice(1)),
  misspelt('six commitments', [3, READY, 2, 2], (list) => [...list, ZeroHash]),
  misspelt('six payouts', [3, SETTLE, 2, 2], (list) => [...list, '0x']),
];
