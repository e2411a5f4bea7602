import { Transaction, id } from 'ethers';
import { describe, expect, it } from 'vitest';
import { SecondEscrow } from '#electron/chain/contracts/second-escrow';
import { guardRule } from '#electron/game/guard/guard-rule';
import { party } from '#test/support/games';

const [escrow, user, own, stranger] = ['escrow', 'user', 'guard', 'stranger'].map(
  (name) => party(name).address,
);
const session = id('session');
const allows = guardRule(
  { games: () => [{ chainId: 1n, escrow, session }], isUsersAccount: (each) => each === user },
  [own],
);
const recordIn = (game) => new SecondEscrow(undefined, escrow).record(game, [id('secret')]).data;
const record = { to: escrow, data: recordIn(session) };
const signs = (fields) =>
  allows({ kind: 'transaction', transaction: Transaction.from({ chainId: 1n, ...fields }) });
const delegation = {
  address: stranger,
  nonce: 0,
  chainId: 1,
  signature: { r: id('r'), s: `0x${'11'.repeat(32)}`, v: 27 },
};

describe('the guard’s rule', () => {
  it.for([
    ['a recording in a live game', record],
    ['its gas going back to the user', { to: user, value: 5n }],
    ['the empty transfer that fills a gap', { to: own }],
  ])('allows %s', ([, fields]) => expect(signs(fields)).toBe(true));

  it.for([
    ['another game', { ...record, data: recordIn(id('other')) }],
    ['another chain', { ...record, chainId: 2n }],
    ['another contract', { ...record, to: stranger }],
    ['a call with value', { ...record, value: 1n }],
    ['trailing bytes', { ...record, data: `${record.data}00` }],
    ['a payment to a stranger', { to: stranger, value: 1n }],
    ['an empty transfer to a stranger', { to: stranger }],
    ['a payment to itself', { to: own, value: 1n }],
    ['a call to the user', { to: user, data: '0x01' }],
    ['a deployment', { data: record.data }],
    ['a delegation', { ...record, authorizationList: [delegation] }],
  ])('refuses %s', ([, fields]) => expect(signs(fields)).toBe(false));

  it('signs no message', () => {
    expect(allows({ kind: 'message', message: new Uint8Array(1) })).toBe(false);
  });
});
