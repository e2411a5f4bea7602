import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { verifyOnChain } from '#electron/chain/contracts/verifier';
import { RULE_SETS } from '#shared/game/rules';
import { encodeTranscript } from '#shared/game/transcript';
import { startBareChain } from '#test/support/bare-chain';
import { noVectors, vectorCases } from '#test/support/vectors';
import { BANK, STRANGER, deployEscrow } from './escrow-fixture';

describe.skipIf(noVectors)('the contracts give a second implementation’s answers', () => {
  let chain, verifier;
  beforeAll(async () => {
    chain = await startBareChain();
    ({ verifier } = await chain.deploy(BANK));
  });
  afterAll(() => chain.stop());

  async function verdictOn(transcript) {
    const { verdict } = await verifyOnChain(chain, verifier, transcript);
    return { ...verdict, payouts: verdict.payouts?.map(String) };
  }

  it.each(vectorCases('game/transcripts.json'))('transcript: $name', async (vector) => {
    expect(await verdictOn(vector.transcript)).toEqual(vector.expect);
  });

  it.each(vectorCases('game/settlements.json'))('settlement %#: $name', async (vector) => {
    const { token, escrow, newGame, fund, start, balances } = await deployEscrow(chain);
    const { rules, feeBps, providerSecret, secrets } = vector.input;
    const { loser, payouts, providerTake } = vector.expect;
    const amount = BigInt(vector.input.amount);
    const game = newGame({
      terms: { amount, rules: RULE_SETS[rules], feeBps },
      providerSecret,
      secrets,
    });
    const transcript = encodeTranscript(game.domain, game.messages);
    expect(await verdictOn(transcript)).toEqual({ verdict: 'settled', loser, payouts });

    // The rules allow stakes so large that there is not enough PKT to play for them.
    if (10n * amount > (await token.balanceOf(BANK))) return;
    await fund(game.parties.slice(0, 5), amount);
    await fund([game.provider.address], 5n * amount);
    await chain.send(STRANGER, escrow.settle((await start(game)).game, game.allSecrets));
    const paid = [...payouts.map(BigInt), 5n * amount + BigInt(providerTake)];
    expect(await balances(game.parties)).toEqual(paid);
  });
});
