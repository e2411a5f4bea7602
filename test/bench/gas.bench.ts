import { Interface } from 'ethers';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { abi } from '#artifacts/PacketVerify';
import { verifyOnChain } from '#electron/chain/contracts/verifier';
import { RULE_SETS } from '#shared/game/rules';
import { encodeTranscript } from '#shared/game/transcript';
import { PKT, STRANGER, deployEscrow } from '#test/contracts/escrow-fixture';
import { startBareChain } from '#test/support/bare-chain';

const MAX_VERIFY_GAS = 370_000;
const MAX_START_AND_SETTLE_GAS = 400_000;

let chain;
beforeAll(async () => (chain = await startBareChain()));
afterAll(() => chain.stop());

const print = (label, gas) =>
  console.log(`${label.padEnd(44)}${gas.toLocaleString('en').padStart(10)} gas`);

/** A table on an empty escrow, with balances and bounded allowances that outlast the game. */
async function table(rules, allowance = 1000n * PKT) {
  const fixture = await deployEscrow(chain);
  const game = fixture.newGame({ terms: { amount: 10n * PKT, rules, feeBps: 100 } });
  await fixture.fund(game.parties, 1000n * PKT, allowance);
  return { ...fixture, game };
}

it.each(RULE_SETS)('verifies a full %s game within its gas limit', async (rules) => {
  const { deployment, game } = await table(rules);
  const transcript = encodeTranscript(game.domain, game.messages);
  const { verdict } = await verifyOnChain(chain, deployment.verifier, transcript);
  expect(verdict.verdict).toBe('settled');

  const data = new Interface(abi).encodeFunctionData('verify', [transcript]);
  const { gasUsed } = await chain.send(STRANGER, { to: deployment.verifier, data });
  print(`verify, ${rules}`, gasUsed);
  expect(gasUsed).toBeLessThanOrEqual(MAX_VERIFY_GAS);
});

it.each(RULE_SETS)('starts and settles a %s game within its gas limit', async (rules) => {
  const { escrow, game, start } = await table(rules);
  const started = await start(game);
  const settle = escrow.settle(started.game, game.allSecrets);
  const settled = await chain.send(game.provider.address, settle);
  print(`start, ${rules}`, started.gasUsed);
  print(`settle, ${rules}`, settled.gasUsed);
  print(`start plus settle, ${rules}`, started.gasUsed + settled.gasUsed);
  expect(started.gasUsed + settled.gasUsed).toBeLessThanOrEqual(MAX_START_AND_SETTLE_GAS);
});

it('stays within that limit when everyone stakes their last PKT', async () => {
  const { escrow, newGame, fund, start } = await deployEscrow(chain);
  const game = newGame();
  await fund(game.parties.slice(0, 5), game.terms.amount, 1000n * PKT);
  await fund([game.provider.address], 5n * game.terms.amount, 1000n * PKT);
  const started = await start(game);
  const settled = await chain.send(STRANGER, escrow.settle(started.game, game.allSecrets));
  print('start plus settle, six balances emptied', started.gasUsed + settled.gasUsed);
  expect(started.gasUsed + settled.gasUsed).toBeLessThanOrEqual(MAX_START_AND_SETTLE_GAS);
});

it('reports the steps outside a usual game', async () => {
  const { escrow, game, start, permit } = await table('fair', 0n);
  const permits = [...game.players, game.provider].map((who) => permit(who, 1000n * PKT));
  const started = await start(game, permits);
  print('start with six first permits', started.gasUsed);

  const revealed = await chain.send(STRANGER, escrow.reveal(started.game, 0, game.secrets[0]));
  print('reveal, the first of a game', revealed.gasUsed);

  await chain.setNextBlockTime(started.game.deadline + 1n);
  print(
    'expire, provider withheld',
    (await chain.send(STRANGER, escrow.expire(started.game))).gasUsed,
  );
});
