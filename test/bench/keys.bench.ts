import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { build } from 'vite';
import { beforeAll, it } from 'vitest';
import { builtFile } from '#electron/support/built-files';
import { CAST } from '#test/support/cast';
import { temporaryFolder } from '#test/support/folders';

beforeAll(async () => {
  const output = { format: 'cjs', entryFileNames: '[name].cjs' };
  const options = { ssr: 'test/bench/keys-probe.ts', outDir: builtFile('bench') };
  await build({
    configFile: false,
    logLevel: 'warn',
    // An ES module, which the fallback Electron's Node cannot require.
    ssr: { noExternal: ['p-limit', 'yocto-queue'] },
    build: { ...options, rolldownOptions: { output } },
  });
});

function print(title, rows, base) {
  console.log(`\n${title}`);
  for (const [name, { ms, stall }] of Object.entries(rows)) {
    const figures = `${ms.toFixed(0).padStart(5)} ms  ${(ms / base).toFixed(2).padStart(5)}x`;
    console.log(`  ${name.padEnd(28)} ${figures}  longest stall ${stall.toFixed(0)} ms`);
  }
}

it.each([
  ['Node', process.execPath],
  ['Electron', process.env.HONGBAO_ELECTRON],
])('keys under %s', async (runtime, executable) => {
  const [probe, command] = ['bench/keys-probe.cjs', 'main/hongbao.cjs'].map(builtFile);
  const args = ['--expose-gc', probe, temporaryFolder(), CAST, process.execPath, command];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const { unlocking, listing, commands } = JSON.parse(
    (await promisify(execFile)(executable, args, { env })).stdout,
  );
  const bare = Object.entries(unlocking).filter(([name]) => name.startsWith('bare'));
  const fastest = Math.min(...bare.map(([, { ms }]) => ms));
  print(`${runtime}: a standard key file, against the faster bare scrypt`, unlocking, fastest);
  print(`${runtime}: the key folder, against listing 1,000`, listing, listing['list 1,000'].ms);
  print(`${runtime}: the command, start-up included`, commands, commands['account list, 1,000'].ms);
});
