import { describe, expect, it } from 'vitest';
import { EMPTY_ROOM } from '#electron/party/host/record';
import { areFiveReady, seatsOf } from '#electron/party/host/seating';

const WISH = { '!': 'ready', '?': 'undecided', '-': 'watching' };

/** "a! b? c-": who is in, by arrival, and whether each is ready, undecided or watching. Bots are digits. */
function company(people, { away = '', played = '', round = undefined, ...room } = {}) {
  const members = people
    .split(' ')
    .map(([address, mark]) => ({ address, wish: WISH[mark], standing: 'in' }));
  const scores = Object.fromEntries([...played].map((address) => [address, { lastGame: 1 }]));
  const table = round && { seats: [...round[0]], staked: [...round[1]] };
  return {
    room: { ...EMPTY_ROOM, members, scores, round: table, ...room },
    bots: [...'1234'],
    isHere: (address) => !away.includes(address),
  };
}
const seats = (...scene) => seatsOf(company(...scene)).join('');

describe('the next game', () => {
  it('waits until all five are ready', () => {
    const ready = (...scene) => areFiveReady(company(...scene));
    expect([ready('a! b! c! d!'), ready('a! b! c! d! e?'), ready('a! b! c! d! e!')]).toEqual([
      false,
      false,
      true,
    ]);
    expect([
      ready('a! b?', { bots: 4 }),
      ready('a! b!', { bots: 3 }),
      ready('a-', { bots: 4 }),
    ]).toEqual([false, true, false]);
  });

  it('gives bots only the seats that no person wants', () => {
    expect(seats('a! b? c- d!', { bots: 4, away: 'd' })).toBe('ab123');
  });

  it('seats first those who watched the last', () => {
    expect(seats('a! b! c! d! e! f! g!', { played: 'abcde' })).toBe('fgabc');
  });
});

describe('an open table', () => {
  it('keeps a Stake’s seat when its owner goes, and an undecided player’s from a newcomer', () => {
    expect(seats('f! a- b? c! d! e!', { away: 'c', round: ['abcde', 'ac'] })).toBe('abcde');
  });

  it('gives a seat that is given up to the first who is ready, and else to a bot', () => {
    expect(seats('a! b- c! d! e! f? g!', { bots: 1, round: ['abcde', 'a'] })).toBe('acdeg');
    expect(seats('a! b! c! d! e! f?', { bots: 1, away: 'b', round: ['abcde', 'a'] })).toBe('acde1');
  });
});
