// Bundled by keys.bench.ts, and run once under Node and once under Electron.
import { scrypt } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { execFile } from 'node:child_process';
import { Wallet } from 'ethers';
import { scrypt as wasmScrypt } from 'hash-wasm';
import { createBackupService } from '#electron/services/backup';
import { createKeyServices } from '#electron/services/keys';
import { fillKeyFolder } from '#test/support/key-files';

const [scratch, castBinary, node, command] = process.argv.slice(2);
const ROUNDS = 5;

/** The fastest time of each task, and its longest stall of the event loop. Tasks take turns. */
async function race(tasks) {
  const rows = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, task] of Object.entries(tasks)) {
      // So that no task pays for freeing the 256 MiB of the one before.
      globalThis.gc();
      await sleep(100);
      const delay = monitorEventLoopDelay({ resolution: 1 });
      delay.enable();
      await sleep(5);
      const started = performance.now();
      await task();
      const ms = performance.now() - started;
      await sleep(5);
      delay.disable();
      const { ms: best = Infinity, stall = 0 } = rows[name] ?? {};
      rows[name] = { ms: Math.min(best, ms), stall: Math.max(stall, delay.max / 1e6) };
    }
  }
  return rows;
}

async function unlocking() {
  const { keystore } = createKeyServices({ dataFolder: join(scratch, 'one') });
  const account = await keystore.create('pw');
  const { path } = keystore.find(account);
  const text = readFileSync(path, 'utf8');
  writeFileSync(join(scratch, 'password'), 'pw');
  const castArgs = [
    'wallet',
    'address',
    '--keystore',
    path,
    '--password-file',
    join(scratch, 'password'),
  ];
  const cost = { costFactor: 2 ** 18, blockSize: 8, parallelism: 1, hashLength: 32 };
  const rows = await race({
    'bare scrypt, built in': () =>
      promisify(scrypt)('pw', 'salt', 32, { N: 2 ** 18, maxmem: 2 ** 29 }),
    'bare scrypt, hash-wasm': () => wasmScrypt({ password: 'pw', salt: 'salt', ...cost }),
    Hongbao: () => keystore.unlock(account, 'pw'),
    ethers: () => Wallet.fromEncryptedJson(text, 'pw'),
    cast: () => promisify(execFile)(castBinary, castArgs),
  });
  return { rows, file: JSON.parse(text) };
}

function fill(count) {
  const dataFolder = join(scratch, String(count));
  fillKeyFolder(join(dataFolder, 'keystore'), count);
  return dataFolder;
}

async function listing(file) {
  const list = (dataFolder, count) => async () => {
    const { manager } = createKeyServices({ dataFolder });
    await manager.start();
    if (manager.accounts().length !== count) throw new Error('Accounts are missing.');
    await manager.stop();
  };
  const [small, dataFolder] = [fill(1000), fill(10_000)];
  const lists = await race({
    'list 1,000': list(small, 1000),
    'list 10,000': list(dataFolder, 10_000),
  });

  const listCommand = (folder) => () =>
    promisify(execFile)(node, [command, 'account', 'list', '--json', '--datadir', folder], {
      maxBuffer: 2 ** 26,
    });
  const commands = await race({
    'account list, 1,000': listCommand(small),
    'account list, 10,000': listCommand(dataFolder),
  });

  const keys = createKeyServices({ dataFolder, lightKdf: true });
  await keys.manager.start();
  const backups = createBackupService({ dataFolder, keys });
  await backups.create(join(scratch, 'backup.zip'), 'pw');
  let copies = 0;
  const running = await race({
    'a file arrives among 10,000': () =>
      new Promise((resolve) => {
        const alive = setInterval(() => {}, 1000);
        const unsubscribe = keys.keystore.events.subscribe(() =>
          resolve([unsubscribe(), clearInterval(alive)]),
        );
        writeFileSync(join(dataFolder, 'keystore', `copy${copies++}`), JSON.stringify(file));
      }),
    'backed-up state of 10,000': () => backups.status(),
  });
  await keys.manager.stop();
  return { listing: { ...lists, ...running }, commands };
}

async function main() {
  const { rows, file } = await unlocking();
  console.log(JSON.stringify({ unlocking: rows, ...(await listing(file)) }));
}

void main();
