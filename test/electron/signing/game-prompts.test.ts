import { Transaction } from 'ethers';
import { describe, expect, it } from 'vitest';
import { SecondEscrow } from '#electron/chain/contracts/second-escrow';
import { describeGameCall } from '#electron/signing/describe/game-call';
import { describeGameData } from '#electron/signing/describe/game-data';
import { toTypedData } from '#shared/game/message';
import { permitTypedData } from '#shared/game/permit';
import { networkNumbered } from '#shared/network';
import { formatMoment } from '#shared/text';
import { honestGame, party } from '#test/support/games';

const { domain, offer, stakes, reveals, players, session, secrets } = honestGame();
const [token, stranger] = ['token', 'stranger'].map((name) => party(name).address);
const { startBy } = offer.fields;
const requestWith = (context = {}) => ({
  account: players[0],
  network: networkNumbered(domain.chainId),
  game: { deployment: { token, escrow: domain.escrow }, offer: offer.fields, ...context },
});
const factsOf = ({ facts }) =>
  Object.fromEntries(facts.map(({ label, value }) => [label, value.text ?? value.address]));
const timeOf = (seconds) => formatMoment(Number(seconds) * 1000);
const typed = ({ type, fields }, change = {}, where = domain) =>
  toTypedData(where, { type, fields: { ...fields, ...change } });
const permit = (change = {}, at = token) => {
  const terms = { value: 5n, nonce: 0n, deadline: startBy, ...change };
  return permitTypedData(domain.chainId, at, {
    owner: players[0].address,
    spender: domain.escrow,
    ...terms,
  });
};

describe('a game’s prompts', () => {
  it('name the token and the real deadlines', () => {
    const shown = (data, context) => factsOf(describeGameData(data, requestWith(context)));
    expect(shown(permit())).toMatchObject({ Token: token, 'Must be used by': timeOf(startBy) });
    expect(shown(typed(stakes[0]))).toMatchObject({
      Token: token,
      'Starts by': timeOf(startBy),
      'Time to reveal': '1 hour from the start',
    });
    const deadline = startBy + 77n * 60n;
    expect(shown(typed(reveals[0]), { deadline })).toMatchObject({
      Token: token,
      'Reveal by': timeOf(deadline),
    });
  });

  it('say that a Reveal before the start is held, and never show its secret', () => {
    const early = describeGameData(typed(reveals[0]), requestWith());
    expect(early.summary).toContain('holds this until the table’s start is confirmed');
    const text = JSON.stringify(early, (_, value) => (typeof value === 'bigint' ? 0 : value));
    expect(text).not.toContain(secrets[0].slice(2));
  });

  it.for([
    ['a Permit for another spender', permit({ spender: stranger })],
    ['a Permit of another token', permit({}, stranger)],
    ['a larger Stake', typed(stakes[0], { amount: 10n ** 22n })],
    ['a Stake with another host', typed(stakes[0], { provider: stranger })],
    ['a Stake on another escrow', typed(stakes[0], {}, { ...domain, escrow: stranger })],
    ['a Reveal in another game', typed(reveals[0], { session: secrets[1] })],
  ])('do not lend their words to %s', ([, data]) => {
    expect(describeGameData(data, requestWith())).toBeUndefined();
  });

  it('describe a recording only if it goes to the escrow, with no value', () => {
    const call = new SecondEscrow(undefined, domain.escrow).record(session, [secrets[0]]);
    const described = (change) =>
      describeGameCall(
        Transaction.from({ ...call, chainId: domain.chainId, ...change }),
        requestWith({ deadline: startBy }),
      );
    expect(factsOf(described({}))).toMatchObject({ Deadline: timeOf(startBy) });
    expect([described({ to: stranger }), described({ value: 1n })]).toEqual([undefined, undefined]);
  });
});
