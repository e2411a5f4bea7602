import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { previewOn } from '#electron/preview/rehearse';
import { BANK, PKT, STRANGER } from '#test/contracts/escrow-fixture';
import { startPreviewChain } from '#test/electron/preview/preview-chain';

const DELAY_MS = 50;
const RUNS = 7;

let world;
beforeAll(async () => (world = await startPreviewChain()));
afterAll(() => world.stop());

/** The median time from asking to the finished preview. Every run starts its own worker. */
async function measure(label, from, call) {
  const request = await world.prepare(from, call);
  const { proxy, chain } = await world.proxied();
  proxy.fault = () => sleep(DELAY_MS);
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    proxy.requests = [];
    const began = performance.now();
    const preview = await previewOn(chain)(request);
    times.push(performance.now() - began);
    expect(preview).toMatchObject({ kind: 'ran', failure: undefined });
  }
  const median = times.sort((a, b) => a - b)[RUNS >> 1];
  const requests = proxy.requests.length;
  console.log(
    `${label}: ${median.toFixed(0)} ms (${times[0].toFixed(0)} to ${times.at(-1).toFixed(0)}), ` +
      `${requests} requests, ${(median / (requests * DELAY_MS)).toFixed(2)} of their delay in a row`,
  );
  return median;
}

it('previews a token transfer in under a second', async () => {
  const transfer = world.token.transfer(STRANGER, PKT);
  expect(await measure('token transfer', BANK, transfer)).toBeLessThan(1000);
});

it('previews a settle', async () => {
  const game = await world.fundedGame();
  const settle = world.escrow.settle((await world.start(game)).game, game.allSecrets);
  await measure('settle', game.parties[0], settle);
});
