import { describe, expect, it } from 'vitest';
import { RULE_SETS } from '#shared/game/rules';
import { payoutsOf, settle } from '#shared/game/settlement';
import { verifyTranscript } from '#shared/game/verifier';
import { noVectors, vectorCases } from '#test/support/vectors';

describe.skipIf(noVectors)('a second implementation’s answers', () => {
  it.each(vectorCases('game/settlements.json'))('settlement %#: $name', (vector) => {
    const { rules, amount, feeBps, providerSecret, secrets } = vector.input;
    const terms = { rules: RULE_SETS[rules], amount: BigInt(amount), feeBps };
    const settlement = settle(terms, providerSecret, secrets);
    expect({
      modulus: String(settlement.modulus),
      draws: settlement.seats.map(({ draw }) => String(draw)),
      loser: settlement.loser,
      payouts: payoutsOf(settlement).map(String),
      providerTake: String(settlement.providerTake),
    }).toEqual(vector.expect);
  });

  it.each(vectorCases('game/transcripts.json'))('transcript: $name', (vector) => {
    const { verdict, game } = verifyTranscript(vector.transcript);
    expect({ ...verdict, payouts: verdict.payouts?.map(String) }).toEqual(vector.expect);
    expect(game.opening.session).toBe(vector.session);
    if (verdict.verdict !== 'invalid') expect(game.transcript).toBe(vector.transcript);
  });
});
