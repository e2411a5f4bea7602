import { Interface, MaxUint256 } from 'ethers';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { abi } from '#artifacts/PacketVerify';
import { verifyOnChain } from '#electron/chain/contracts/verifier';
import { RULE_SETS } from '#shared/game/rules';
import { encodeTranscript } from '#shared/game/transcript';
import { PKT, STRANGER, deployEscrow } from '#test/contracts/escrow-fixture';
import { startBareChain } from '#test/support/bare-chain';

const MAX_VERIFY_GAS = 370_000;
const MAX_STEADY_GAME_GAS = 325_000;
const MAX_LEAVER_GAME_GAS = 500_000;
const MAX_COLD_GAME_GAS = 425_000;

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

/** A table in steady use: the escrow holds another game, and the host's allowance is unlimited. */
async function steadyTable(rules) {
  const fixture = await table(rules);
  const { escrow, token, game } = fixture;
  await chain.send(game.provider.address, token.approve(escrow.address, MaxUint256));
  await fixture.start(fixture.newGame());
  return fixture;
}

/** Prints each step and their sum, which must be within the limit. */
function expectWithin(limit, label, receipts) {
  const steps = Object.entries(receipts);
  const total = steps.reduce((sum, [, { gasUsed }]) => sum + gasUsed, 0);
  print(label, total);
  for (const [step, { gasUsed }] of steps) print(`  ${step}`, gasUsed);
  expect(total).toBeLessThanOrEqual(limit);
}

async function startAndSettle({ escrow, start }, game) {
  const started = await start(game);
  const settle = escrow.settle(started.game, game.allSecrets);
  return { start: started, settle: await chain.send(game.provider.address, settle) };
}

it.each(RULE_SETS)('starts and settles a %s game within its gas limit', async (rules) => {
  const fixture = await steadyTable(rules);
  const receipts = await startAndSettle(fixture, fixture.game);
  expectWithin(MAX_STEADY_GAME_GAS, `start plus settle, ${rules}`, receipts);
});

it('ends a game with one leaver within its gas limit', async () => {
  const { escrow, second, game, start } = await steadyTable('fair');
  const send = (call) => chain.send(game.provider.address, call);
  const started = await start(game);
  const four = await send(second.record(game.session, game.secrets.slice(1)));
  await chain.setNextBlockTime(started.game.deadline + 1n);
  expectWithin(MAX_LEAVER_GAME_GAS, 'a game with one leaver', {
    start: started,
    'record four secrets': four,
    'record the host’s': await send(second.record(game.session, [game.providerSecret])),
    expire: await send(escrow.expire(started.game)),
  });
  expect((await second.status(game.session, [])).ending.kind).toBe('players-withheld');
});

it('bounds a game on an empty escrow in which everyone stakes their last PKT', async () => {
  const fixture = await deployEscrow(chain);
  const game = fixture.newGame();
  await fixture.fund(game.parties.slice(0, 5), game.terms.amount, 1000n * PKT);
  await fixture.fund([game.provider.address], 5n * game.terms.amount, 1000n * PKT);
  const receipts = await startAndSettle(fixture, game);
  expectWithin(MAX_COLD_GAME_GAS, 'start plus settle, six balances emptied', receipts);
});

it('reports the steps outside a usual game', async () => {
  const { escrow, second, game, start, permit } = await table('fair', 0n);
  const permits = [...game.players, game.provider].map((who) => permit(who, 1000n * PKT));
  const started = await start(game, permits);
  print('start with six first permits', started.gasUsed);

  const revealed = await chain.send(STRANGER, escrow.reveal(started.game, 0, game.secrets[0]));
  print('reveal', revealed.gasUsed);
  const recorded = await chain.send(STRANGER, second.record(game.session, [game.secrets[1]]));
  print('record one secret', recorded.gasUsed);

  await chain.setNextBlockTime((await second.status(game.session, [])).providerDeadline + 1n);
  print(
    'expire, provider withheld',
    (await chain.send(STRANGER, escrow.expire(started.game))).gasUsed,
  );
});
