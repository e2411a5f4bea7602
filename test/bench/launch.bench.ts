import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { builtFile } from '#electron/support/built-files';
import { ROOT_FLAGS } from '#test/support/chromium-flags';
import { runCli } from '#test/support/cli';
import { temporaryFolder } from '#test/support/folders';

// With this set, every start of Node first parses certificates, which would flatter each ratio.
delete process.env.NODE_EXTRA_CA_CERTS;

const LAUNCHES = 9;
const SETTLE_MS = 10_000;
const IDLE_MS = 15_000;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const round = (value, places = 2) => Number(value.toFixed(places));

async function launch({ folder, selector, isApp }) {
  const flags = [...ROOT_FLAGS, '--datadir', folder];
  const env = {
    ...process.env,
    PROBE_SELECTOR: selector,
    PROBE_USER_DATA: folder,
    PROBE_APP: isApp ? builtFile('main/app.cjs') : '',
  };
  const began = performance.now();
  const probe = join(import.meta.dirname, 'launch-probe.cjs');
  const child = spawn(process.env.HONGBAO_ELECTRON, [probe, ...flags], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  for await (const line of createInterface({ input: child.stdout })) if (line === 'usable') break;
  const milliseconds = performance.now() - began;
  expect(child.exitCode).toBe(null);
  return { milliseconds, pid: child.pid, stop: () => child.kill() && once(child, 'exit') };
}

/** The process and all below it: renderers, the GPU process and the practice chain. */
function familyOf(pid) {
  const rows = execFileSync('ps', ['-axo', 'pid=,ppid='], { encoding: 'utf8' }).trim().split('\n');
  const family = [pid];
  for (const parent of family) {
    for (const [child, ppid] of rows.map((row) => row.trim().split(/\s+/).map(Number)))
      if (ppid === parent) family.push(child);
  }
  return family.filter((member) => {
    try {
      return process.kill(member, 0);
    } catch {
      return false;
    }
  });
}

const sumOver = (pids, file, read) =>
  pids.reduce((sum, pid) => sum + read(readFileSync(`/proc/${pid}/${file}`, 'utf8')), 0);
/** Proportional set size, which counts a shared page once. */
const megabytes = (pids) =>
  sumOver(pids, 'smaps_rollup', (text) => Number(/^Pss:\s*(\d+)/m.exec(text)[1]) / 1024);
const cpuSeconds = (pids) =>
  sumOver(pids, 'stat', (text) => {
    const [user, system] = text.slice(text.lastIndexOf(')')).split(' ').slice(12, 14);
    return (Number(user) + Number(system)) / 100;
  });

async function folderWithAccount() {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'password'), 'benchmark');
  const made = await runCli([
    'account',
    'new',
    '--lightkdf',
    '--datadir',
    folder,
    '--password',
    join(folder, 'password'),
  ]);
  expect(made.status).toBe(0);
  return folder;
}

it.runIf(process.platform === 'linux')(
  'launching and idling, beside an empty Electron window',
  async () => {
    const subjects = {
      'empty window': { folder: temporaryFolder(), selector: 'body', isApp: false },
      'first run': { folder: temporaryFolder(), selector: 'form', isApp: true },
      accounts: { folder: await folderWithAccount(), selector: '.account-card', isApp: true },
    };
    const times = Object.fromEntries(Object.keys(subjects).map((name) => [name, []]));
    for (let run = 0; run <= LAUNCHES; run++) {
      for (const [name, subject] of Object.entries(subjects)) {
        const { milliseconds, stop } = await launch(subject);
        // The first of each only warms the caches, as any earlier use would have.
        if (run > 0) times[name].push(milliseconds);
        else await sleep(3000);
        await stop();
      }
    }

    const figures = {};
    for (const [name, subject] of Object.entries(subjects)) {
      const { pid, stop } = await launch(subject);
      await sleep(SETTLE_MS);
      const family = familyOf(pid);
      const before = cpuSeconds(family);
      await sleep(IDLE_MS);
      const [memory, cpu] = [megabytes(family), (cpuSeconds(family) - before) / (IDLE_MS / 1000)];
      await stop();
      const time = median(times[name]);
      const empty = figures['empty window'] ?? { 'launch, ms': time, 'idle, MB': memory };
      figures[name] = {
        'launch, ms': Math.round(time),
        'launch ratio': round(time / empty['launch, ms']),
        'idle, MB': Math.round(memory),
        'memory ratio': round(memory / empty['idle, MB']),
        'idle CPU, % of a core': round(cpu * 100),
      };
    }
    console.table(figures);
  },
);

it('hongbao account list, beside node -e 0', async () => {
  const commands = {
    'node -e 0': ['-e', '0'],
    'account list': [
      builtFile('main/hongbao.cjs'),
      'account',
      'list',
      '--datadir',
      await folderWithAccount(),
    ],
  };
  const runs = Array.from({ length: 31 }, () =>
    Object.values(commands).map((args) => {
      const began = performance.now();
      execFileSync(process.execPath, args, { stdio: 'pipe' });
      return performance.now() - began;
    }),
  );
  const [bare, list] = [0, 1].map((side) => median(runs.map((run) => run[side])));
  console.table({
    ms: { 'node -e 0': round(bare, 1), 'account list': round(list, 1), ratio: round(list / bare) },
  });
});
