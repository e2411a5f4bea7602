// The app itself, in Electron: what unlocking and ten thousand accounts do to its window.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { it, onTestFinished } from 'vitest';
import { createKeyServices } from '#electron/services/keys';
import { App } from '#test/e2e/support/app';
import { temporaryFolder } from '#test/support/folders';
import { fillKeyFolder } from '#test/support/key-files';

const ROUNDS = 5;
const ms = (value) => `${value.toFixed(0).padStart(5)} ms`;

/** Gives the app once its list shows `count` accounts and the practice network has started. */
async function open(dataFolder, count) {
  const started = performance.now();
  const app = await App.launch(dataFolder);
  onTestFinished(() => app.quit());
  app.page.setDefaultTimeout(120_000);
  await app.page.getByText(`All accounts ${count.toLocaleString('en-US')}`).waitFor();
  const listedAfter = performance.now() - started;
  await app.balance('PKT').waitFor();
  return { app, listedAfter };
}

/** Runs in the main process. `busy` is how much of a stall it spent computing, which Linux tells. */
function watchMainLoop() {
  const fs = process.getBuiltinModule('node:fs');
  const stats = `/proc/self/task/${process.pid}/schedstat`;
  const isKnown = fs.existsSync(stats);
  const computed = () => (isKnown ? fs.readFileSync(stats, 'utf8').split(' ')[0] / 1e6 : NaN);
  const longest = { main: 0, busy: 0 };
  let last = [performance.now(), computed()];
  const timer = setInterval(() => {
    const now = [performance.now(), computed()];
    longest.main = Math.max(longest.main, now[0] - last[0]);
    longest.busy = Math.max(longest.busy, now[1] - last[1]);
    last = now;
  }, 2);
  globalThis.stopWatching = () => [clearInterval(timer), longest][1];
}

function watchFrames() {
  const frames = [];
  let last = performance.now();
  let request = requestAnimationFrame(function next() {
    frames.push(performance.now() - last);
    last = performance.now();
    request = requestAnimationFrame(next);
  });
  globalThis.stopWatching = () => [cancelAnimationFrame(request), frames][1];
}

async function watching({ electron, page }, task) {
  await electron.evaluate(watchMainLoop);
  await page.evaluate(watchFrames);
  const time = await task();
  // Freeing scrypt's memory, and redrawing, come after the answer.
  await sleep(300);
  const frames = await page.evaluate(() => globalThis.stopWatching());
  const stalls = await electron.evaluate(() => globalThis.stopWatching());
  return { time, frames, frame: Math.max(...frames), ...stalls };
}

function report(name, runs, base) {
  const best = Math.min(...runs.map(({ time }) => time));
  const worst = (figure) => ms(Math.max(...runs.map((run) => run[figure])));
  const ratio = base ? `${(best / base).toFixed(2).padStart(5)}x` : ' '.repeat(6);
  const stalls = `main ${worst('main')} (computing ${worst('busy')}), frame ${worst('frame')}`;
  console.log(`  ${name.padEnd(24)} ${ms(best)} ${ratio}  longest: ${stalls}`);
}

/** Timed inside a worker that has already started, so that it is the call and nothing else. */
function bareScrypt(_electron, library) {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const code = `
    const { scrypt } = require(${JSON.stringify(library)});
    const cost = { costFactor: 2 ** 18, blockSize: 8, parallelism: 1, hashLength: 64 };
    const started = performance.now();
    scrypt({ password: 'pw', salt: 'salt', ...cost }).then(() =>
      require('node:worker_threads').parentPort.postMessage(performance.now() - started));`;
  return new Promise((resolve, reject) =>
    new Worker(code, { eval: true }).once('message', resolve).once('error', reject),
  );
}

async function timedCall([name, input]) {
  const started = performance.now();
  const { failure } = await window.wallet[name](input);
  if (failure) throw new Error(failure.message);
  return performance.now() - started;
}

it('unlocking, from the page and back', async () => {
  const dataFolder = temporaryFolder();
  const account = await createKeyServices({ dataFolder }).keystore.create('pw');
  fillKeyFolder(join(dataFolder, 'keystore'), 1);
  const { app } = await open(dataFolder, 2);
  const library = createRequire(import.meta.url).resolve('hash-wasm');
  const unlock = ['unlockForTime', { account, password: 'pw', seconds: 60 }];
  const [bare, ours] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    bare.push(await watching(app, () => app.electron.evaluate(bareScrypt, library)));
    ours.push(await watching(app, () => app.page.evaluate(timedCall, unlock)));
  }
  const base = Math.min(...bare.map(({ time }) => time));
  console.log('\nIn the app: a standard key file, against bare scrypt');
  report('bare scrypt, hash-wasm', bare, base);
  report('Hongbao', ours, base);
});

async function scroll(list, pixelsPerFrame) {
  const started = performance.now();
  for (let frame = 0; frame < 180; frame++) {
    list.scrollBy(0, pixelsPerFrame);
    await new Promise(requestAnimationFrame);
  }
  return performance.now() - started;
}

it.each([1000, 10_000])('the list of %d accounts', async (count) => {
  const dataFolder = temporaryFolder();
  fillKeyFolder(join(dataFolder, 'keystore'), count);
  const { app, listedAfter } = await open(dataFolder, count);
  console.log(`\nIn the app: ${count} key files, listed ${ms(listedAfter)} after launch`);

  const list = app.page.locator('.virtual-list');
  await list.scrollIntoViewIfNeeded();
  for (const pixels of [0, 32, 320]) {
    const run = await watching(app, () => list.evaluate(scroll, pixels));
    const frames = run.frames.toSorted((a, b) => a - b);
    const at = (share) => ms(frames[Math.floor(frames.length * share)]);
    report(`scrolling ${pixels} px a frame`, [run]);
    console.log(`  ${' '.repeat(24)} frames: median ${at(0.5)}, 95th percentile ${at(0.95)}`);
  }

  const search = ['findAccounts', { search: 'aa000003e8', offset: 0, limit: 50 }];
  report('a search', [await watching(app, () => app.page.evaluate(timedCall, search))]);
  const changed = async () => {
    await app.page.evaluate(timedCall, [
      'renameAccount',
      { address: `0x${'a'.repeat(40)}`, label: 'x' },
    ]);
    return app.page.evaluate(timedCall, ['listAccounts', undefined]);
  };
  report('listing after a change', [await watching(app, changed)]);
});
