import { expect, it } from 'vitest';
import { RULE_SETS, SEATS } from '#shared/game/rules';
import { payoutsOf, settle } from '#shared/game/settlement';
import {
  chosenSecret,
  mean,
  recordOfFirstSeat,
  seriesOfSecrets,
} from '#test/shared/game/strategies';

const GAMES = 20_000;
const amount = 10n ** 18n;

function simulate(rules, firstSecret = undefined) {
  return seriesOfSecrets(GAMES, firstSecret).map(({ providerSecret, secrets }) => {
    const settlement = settle({ amount, rules, feeBps: 0 }, providerSecret, secrets);
    return { loser: settlement.loser, payouts: payoutsOf(settlement) };
  });
}

it.each(RULE_SETS)('reports what a chosen secret earns under %s rules', (rules) => {
  const { lost, gain } = recordOfFirstSeat(simulate(rules, chosenSecret()), amount);
  console.log(
    `chosen secret, ${rules}: loses ${(100 * lost).toFixed(1)}%, gains ${gain.toFixed(3)} stakes a game`,
  );
  expect(gain > 0.02).toBe(rules === 'classic');
});

it('reports what withholding costs an honest player', () => {
  const games = simulate('fair');
  // With one secret withheld, each of the four who revealed is paid a stake and a quarter.
  const paidIfWithheld = SEATS / (SEATS - 1);
  for (let honest = 1; honest < SEATS; honest++) {
    const losses = games.map(({ payouts }) => {
      const paid = mean(payouts.slice(0, honest).map((payout) => Number(payout) / Number(amount)));
      return Math.max(0, paid - paidIfWithheld);
    });
    console.log(
      `provider and ${SEATS - honest} seats collude: ${mean(losses).toFixed(3)} stakes a game`,
    );
    expect(mean(losses)).toBeLessThan(0.03);
  }
});
