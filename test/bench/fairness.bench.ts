import { expect, it, onTestFinished } from 'vitest';
import { RULE_SETS, SEATS } from '#shared/game/rules';
import { payoutsOf, settle } from '#shared/game/settlement';
import { openTables } from '#test/contracts/escrow-fixture';
import { EVERYONE, ROUNDING, gainsIfWithheld, sumOver } from '#test/contracts/withholding';
import {
  chosenSecret,
  mean,
  recordOfFirstSeat,
  seriesOfSecrets,
} from '#test/shared/game/strategies';
import { startBareChain } from '#test/support/bare-chain';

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

/** Each way for one or more of these seats to withhold. */
const choicesOf = (seats) =>
  seats.reduce((sets, seat) => [...sets, ...sets.map((set) => [...set, seat])], [[]]).slice(1);

/** What each party gains when some withhold, as a real escrow pays it. No draw enters into that. */
async function forfeitsOn(chain, plan) {
  const { running } = await openTables(chain, plan);
  const forfeits = new Map();
  for (const withholders of choicesOf(EVERYONE)) {
    const table = await running({ terms: { amount, rules: 'fair', feeBps: 0 } });
    forfeits.set(withholders.join(), await gainsIfWithheld(table, withholders));
  }
  return forfeits;
}

/** In stakes a game, for a coalition that knows each result and withholds whenever that pays. */
function edgeOf(coalition, forfeits, finishes) {
  const takes = choicesOf(coalition).map((set) => sumOver(coalition, forfeits.get(set.join())));
  const best = takes.reduce((a, b) => (a > b ? a : b));
  const edges = finishes.map((gains) => best - sumOver(coalition, gains));
  return mean(edges.map((edge) => (edge > ROUNDING ? Number(edge) / Number(amount) : 0)));
}

it('reports what withholding gains each coalition', async () => {
  const chain = await startBareChain();
  onTestFinished(() => chain.stop());
  const second = await forfeitsOn(chain, { kind: 'new' });
  const first = await forfeitsOn(chain, { kind: 'first-escrow' });
  const finishes = simulate('fair').map(({ payouts }) => {
    const gains = payouts.map((payout) => payout - amount);
    return [...gains, -gains.reduce((a, b) => a + b)];
  });

  for (let size = 1; size <= SEATS; size++) {
    const seats = EVERYONE.slice(0, size);
    for (const [host, coalition] of Object.entries({ without: seats, with: [...seats, SEATS] })) {
      const edge = edgeOf(coalition, second, finishes);
      const firstEdge = edgeOf(coalition, first, finishes).toFixed(3);
      console.log(
        `${size} of the seats, ${host} the host: ${edge} stakes a game (first escrow: ${firstEdge})`,
      );
      expect(edge).toBe(0);
    }
  }
});
