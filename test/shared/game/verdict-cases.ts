// Transcripts with the verdicts that the protocol gives them. Both verifiers are held to these.
import { MaxUint256, ZeroAddress, ZeroHash, concat, id, toBeHex } from 'ethers';
import { MAX_AMOUNT } from '#shared/game/rules';
import { payoutsOf } from '#shared/game/settlement';
import { encodeTranscript } from '#shared/game/transcript';
import { ANY_DOMAIN, honestGame, party } from '#test/support/games';
import { MALFORMED_CASES } from './malformed-cases';
import { withHighS } from './rlp-forms';

const game = honestGame();
const other = honestGame({ seed: 'another game' });
const { domain, provider, players, messages, offer, stakes, ready, reveals, closing, cancel } =
  game;
const outsider = party('outsider');
const [READY, FIRST_REVEAL, SETTLE] = [6, 7, 12];

const redo = (who, { type, fields }, changes = {}) =>
  game.sign(who, type, { ...fields, ...changes });
const crowd = Array.from({ length: 64 }, (_, i) => redo(party(`staker ${i}`), stakes[0]));
const before = (index) => messages.slice(0, index);

const invalid = (reason, index) => ({ verdict: 'invalid', reason, index });
const settled = ({ settlement }) => {
  return { verdict: 'settled', loser: settlement.loser, payouts: payoutsOf(settlement) };
};
const valid = (name, list, expected, within = domain) => {
  return { name, transcript: encodeTranscript(within, list), expected };
};
const wholeGame = (name, options) => {
  const played = honestGame(options);
  return valid(name, played.messages, settled(played), played.domain);
};
/** The last message is the bad one. */
const ending = (reason) => (name, earlier, last) => {
  return valid(name, [...earlier, last], invalid(reason, earlier.length));
};

const INCOMPLETE = { verdict: 'incomplete' };
const VALID = [
  wholeGame('an honest game', {}),
  wholeGame('the largest classic terms', {
    terms: { amount: MAX_AMOUNT, rules: 'classic', feeBps: 500 },
  }),
  wholeGame('the smallest terms', {
    terms: { amount: 1n, rules: 'fair', feeBps: 0 },
    startBy: 0n,
    revealWindow: 0n,
  }),
  wholeGame('a fee whose one byte needs a header', {
    terms: { amount: 10n ** 19n, rules: 'fair', feeBps: 128 },
  }),
  wholeGame('six secrets of zero', { providerSecret: ZeroHash, secrets: Array(5).fill(ZeroHash) }),
  wholeGame('chain 0 and the zero address', { domain: { chainId: 0n, escrow: ZeroAddress } }),
  wholeGame('the largest chain id', { domain: { ...ANY_DOMAIN, chainId: MaxUint256 } }),
  valid(
    'reveals in any order',
    [...before(FIRST_REVEAL), ...reveals.toReversed(), closing],
    settled(game),
  ),
  valid('64 messages', [offer, ...crowd.slice(0, 51), ...messages.slice(1)], settled(game)),
  valid('a cancelled table', [offer, stakes[0], cancel], { verdict: 'cancelled' }),
  ...messages.map((_, count) => valid(`only ${count} messages`, before(count), INCOMPLETE)),
];

const TOO_LONG = [
  valid('65 good messages', [offer, ...crowd], invalid('malformed', 64)),
  valid('65 messages, the first one bad', Array(65).fill(cancel), invalid('malformed', 64)),
];

const forged = (name, changes) =>
  ending('bad-signature')(name, [offer], { ...stakes[0], ...changes });
const withV = (v) => concat([stakes[0].signature.slice(0, -2), toBeHex(v)]);
const ownV = Number(`0x${stakes[0].signature.slice(-2)}`);
const BAD_SIGNATURE = [
  forged('another signer’s name', { signer: outsider.address }),
  forged('a changed field', { fields: { ...stakes[0].fields, amount: 1n } }),
  forged('a high s', { signature: withHighS(stakes[0].signature) }),
  forged('v counted from 0', { signature: withV(ownV - 27) }),
  forged('v as in EIP-155', { signature: withV(ownV + 10) }),
  forged('no signature, by the zero address', { signer: ZeroAddress, signature: toBeHex(27, 65) }),
  forged('an r past the curve’s order', {
    signature: concat([toBeHex(MaxUint256), toBeHex(1, 32), '0x1b']),
  }),
  valid('another chain', messages, invalid('bad-signature', 0), { ...domain, chainId: 1n }),
  valid('another escrow', messages, invalid('bad-signature', 0), {
    ...domain,
    escrow: outsider.address,
  }),
];

const session = ending('wrong-session');
const order = ending('wrong-order');
const signer = ending('wrong-signer');
const terms = ending('wrong-terms');
const seats = ending('wrong-seats');
const secret = ending('secret-mismatch');
const payout = ending('wrong-payout');

const { players: seated, commitments } = ready.fields;
const { payouts } = closing.fields;
const reseat = (changes) => redo(provider, ready, changes);
const AGAINST_THE_RULES = [
  session('another game’s Stake', [offer], other.stakes[0]),
  session('another game’s Reveal, too early as well', [offer], other.reveals[0]),
  session('another game’s Cancel after the end', messages, other.cancel),
  order('a Stake before any Offer', [], stakes[0]),
  order('a second Offer', [offer], other.offer),
  order('a second Stake from one address', [offer, stakes[0]], redo(players[0], stakes[1])),
  order('a Stake after Ready', before(FIRST_REVEAL), crowd[0]),
  order('a second Ready', before(FIRST_REVEAL), ready),
  order('a Reveal before Ready', before(READY), reveals[0]),
  order('a second Reveal', before(FIRST_REVEAL + 1), reveals[0]),
  order('Settle after four Reveals', before(SETTLE - 1), closing),
  order('Cancel after Ready', before(FIRST_REVEAL), cancel),
  order('a Stake after Cancel', [offer, cancel], stakes[0]),
  order('a second Settle', messages, closing),
  order('an outsider’s Reveal after the end', messages, redo(outsider, reveals[0])),
  signer('an Offer in another’s name', [], redo(outsider, offer, { amount: 0n })),
  signer('the provider’s Stake', [offer], redo(provider, stakes[0], { amount: 1n })),
  signer('a player’s Ready', before(READY), redo(players[0], ready)),
  signer(
    'an unseated staker’s Reveal',
    [...before(READY), crowd[0], ready],
    redo(party('staker 0'), reveals[0]),
  ),
  signer('a player’s Settle', before(SETTLE), redo(players[0], closing)),
  signer('a player’s Cancel', before(READY), redo(players[0], cancel)),
  terms('an amount of 0', [], redo(provider, offer, { amount: 0n })),
  terms('an amount of 2^96', [], redo(provider, offer, { amount: MAX_AMOUNT + 1n })),
  terms('rule set 2', [], redo(provider, offer, { rules: 2n })),
  terms('a fee of 501', [], redo(provider, offer, { feeBps: 501n })),
  terms('a Stake of another amount', [offer], redo(players[0], stakes[0], { amount: 1n })),
  terms(
    'a Stake with another provider',
    [offer],
    redo(players[0], stakes[0], { provider: outsider.address }),
  ),
  seats('Ready after four Stakes', before(READY - 1), ready),
  seats(
    'a seat for the zero address',
    before(READY),
    reseat({ players: seated.with(4, ZeroAddress), commitments: commitments.with(4, ZeroHash) }),
  ),
  seats(
    'two seats for one player',
    before(READY),
    reseat({
      players: seated.with(4, seated[0]),
      commitments: commitments.with(4, commitments[0]),
    }),
  ),
  seats('swapped commitments', before(READY), reseat({ commitments: commitments.toReversed() })),
  secret('another seat’s secret', before(FIRST_REVEAL), redo(players[0], reveals[1])),
  secret('another provider secret', before(SETTLE), redo(provider, closing, { secret: id('x') })),
  payout(
    'one unit too much',
    before(SETTLE),
    redo(provider, closing, { payouts: payouts.with(4, payouts[4] + 1n) }),
  ),
  payout(
    'payouts in another order',
    before(SETTLE),
    redo(provider, closing, { payouts: payouts.toReversed() }),
  ),
];

export const VERDICT_CASES = [
  ...VALID,
  ...MALFORMED_CASES,
  ...TOO_LONG,
  ...BAD_SIGNATURE,
  ...AGAINST_THE_RULES,
];
