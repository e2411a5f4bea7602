// Random ways to spoil a game. Each arbitrary gives a function, so they combine freely.
import { ZeroAddress, ZeroHash, concat, getBytes, hexlify, id } from 'ethers';
import fc from 'fast-check';
import {
  changeAt,
  encodeTree,
  longForm,
  pathsIn,
  treeOf,
  verbatim,
  withHighS,
} from '#test/shared/game/rlp-forms';
import { honestGame, party } from '#test/support/games';

const outsider = party('outsider');
const otherGame = honestGame({ seed: 'another game' });
const everyone = ({ provider, players }) => [provider, outsider, ...players];
const WIDTHS = { rules: 8, feeBps: 16, startBy: 64, revealWindow: 32 };

// Unbiased, because these numbers only choose among a few things.
const choice = fc.noBias(fc.nat(100_000));
const pick = (list, number) => list[number % list.length];
const someBytes = fc.uint8Array({ maxLength: 70 }).map((bytes) => hexlify(bytes));

/** A value of the same type: near the old one, at a limit, or from elsewhere in the game. */
function anotherValue(game, name, value, number) {
  if (Array.isArray(value)) {
    const seat = number % value.length;
    return value.with(
      seat,
      anotherValue(game, name, value[seat], Math.floor(number / value.length)),
    );
  }
  if (typeof value === 'bigint') {
    const candidates = [0n, 2n, 501n, value + 1n, value - 1n, 2n ** 96n, -1n];
    return BigInt.asUintN(WIDTHS[name] ?? 256, pick(candidates, number));
  }
  const addresses = [ZeroAddress, ...everyone(game).map(({ address }) => address)];
  const hashes = [ZeroHash, otherGame.session, ...game.secrets, ...game.ready.fields.commitments];
  return pick(value.length === 42 ? addresses : hashes, number);
}

/** Changes one message, chosen by type first so that the rare types are changed as often. */
const ofOneMessage = (change) =>
  fc.tuple(choice, choice, choice, choice).map(([type, which, ...numbers]) => (messages, game) => {
    const wanted = pick([...new Set(messages.map((message) => message.type))], type);
    const target = pick(
      messages.filter((message) => message.type === wanted),
      which,
    );
    return messages.map((message) =>
      message === target ? change(message, game, ...numbers) : message,
    );
  });

function changeField(message, game, field, number) {
  const [name, value] = pick(Object.entries(message.fields), field);
  return {
    ...message,
    fields: { ...message.fields, [name]: anotherValue(game, name, value, number) },
  };
}

function signAgain({ type, fields, signer }, game) {
  return game.sign(
    everyone(game).find(({ address }) => address === signer),
    type,
    fields,
  );
}

const ofOrder = (change) =>
  fc.tuple(choice, choice).map(([a, b]) => (messages, game) => {
    return change(messages, a % (messages.length + 1), b, game);
  });

const spareMessages = (game) => [
  game.cancel,
  game.cancel,
  game.sign(outsider, 'Stake', { ...game.stakes[0].fields, commitment: id('spare') }),
  game.sign(outsider, 'Reveal', game.reveals[0].fields),
  otherGame.offer,
  otherGame.stakes[0],
];

const ofMessages = fc.oneof(
  {
    weight: 8,
    arbitrary: ofOneMessage((message, game, ...numbers) =>
      signAgain(changeField(message, game, ...numbers), game),
    ),
  },
  ofOneMessage(changeField),
  ofOneMessage(({ type, fields }, game, who) => game.sign(pick(everyone(game), who), type, fields)),
  ofOneMessage((message) => ({ ...message, signature: withHighS(message.signature) })),
  ofOrder((messages, at) => messages.slice(0, at)),
  ofOrder((messages, at) => messages.toSpliced(at, 1)),
  ofOrder((messages, at, _, game) => [...messages.slice(0, at), game.cancel]),
  ofOrder((messages, at, which, game) => messages.toSpliced(at, 0, pick(game.messages, which))),
  ofOrder((messages, at, which, game) =>
    messages.toSpliced(at, 0, pick(spareMessages(game), which)),
  ),
  ofOrder((messages, at, to) =>
    messages.toSpliced(at, 1).toSpliced(to % 13, 0, ...messages.slice(at, at + 1)),
  ),
);

/** Well-formed transcripts whose messages have other fields, signers or places. */
export const messageAlteration = fc
  .array(ofMessages, { minLength: 1, maxLength: 2 })
  .map((changes) => (game) => {
    const messages = changes.reduce((list, change) => change(list, game), game.messages);
    return encodeTree(treeOf(game.domain, messages));
  });

const ofNode = fc.oneof(
  someBytes.map((bytes) => () => bytes),
  someBytes.map((bytes) => () => verbatim(bytes)),
  someBytes.map((bytes) => (node) => verbatim(concat([encodeTree(node), bytes]))),
  fc.nat(2).map((padding) => (node) => longForm(node, padding)),
  choice.map((keep) => (node) => {
    const bytes = getBytes(encodeTree(node));
    return verbatim(hexlify(bytes.subarray(0, keep % bytes.length)));
  }),
  fc.constantFrom(
    (node) => [node],
    (node) => (Array.isArray(node) ? [...node, '0x'] : concat(['0x00', node])),
    (node) => (Array.isArray(node) ? node.slice(1) : concat(['0x01', node])),
  ),
);

/** One RLP item is spoiled, and the lists around it are given the right lengths. */
export const itemAlteration = fc.tuple(choice, ofNode).map(([which, change]) => (game) => {
  const tree = treeOf(game.domain, game.messages);
  return encodeTree(changeAt(tree, pick(pathsIn(tree), which), change));
});

const ofBytes = fc.oneof(
  { weight: 4, arbitrary: fc.nat(255).map((byte) => (bytes, at) => bytes.with(at, byte)) },
  fc.nat(255).map((byte) => (bytes, at) => bytes.toSpliced(at, 0, byte)),
  fc.constantFrom(
    (bytes, at) => bytes.toSpliced(at, 1),
    (bytes, at) => bytes.slice(0, at),
  ),
);

/** A byte is changed, added or dropped, or the end is cut off. */
export const byteAlteration = fc
  .tuple(fc.oneof(choice, fc.nat(60)), ofBytes)
  .map(([at, change]) => (game) => {
    const bytes = [...getBytes(encodeTree(treeOf(game.domain, game.messages)))];
    return hexlify(Uint8Array.from(change(bytes, at % bytes.length)));
  });
