import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ensureElectron, sandboxFlags } from './setup/electron-runtime.js';
import { buildProject } from './setup/project.js';
import { main, projectRoot, say } from './setup/shell.js';
import { ensureSystemLibraries, hasDisplay } from './setup/system-libraries.js';

/**
 * @param {string} program
 * @param {string[]} args
 */
function handOver(program, args) {
  // Editors built on Electron set this in their terminals, where it would turn ours into Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const { status } = spawnSync(program, [...args, ...process.argv.slice(2)], {
    stdio: 'inherit',
    env,
  });
  process.exitCode = status ?? 1;
}

function playInTerminal() {
  say('There is no display, so here is a practice game in the terminal.');
  const unattended = process.stdin.isTTY ? [] : ['--throwaway', '--yes'];
  if (unattended.length > 0) say('No keyboard either: a throwaway account plays by itself.');
  const cli = join(projectRoot, 'out/main/hongbao.cjs');
  handOver(process.execPath, [cli, 'game', 'play', '--practice', ...unattended]);
}

await main(async () => {
  await buildProject();
  if (hasDisplay()) {
    ensureSystemLibraries();
    handOver(await ensureElectron(), [projectRoot, ...sandboxFlags()]);
  } else {
    playInTerminal();
  }
});
