// npm run dist [-- [--test] [TARGET...]]
import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { shipsTrezor } from './packaging/trezor.js';
import { buildProject } from './setup/project.js';
import { SetupError, main, projectRoot, say } from './setup/shell.js';

const isTest = process.argv.includes('--test');
const asked = process.argv.slice(2).filter((argument) => argument !== '--test');

await main(async () => {
  await buildProject();
  // These import packages, which were not there before that step.
  const { runtimeFolder } = await import('./packaging/runtime.js');
  const { stage } = await import('./packaging/stage.js');
  const builder = await import('./packaging/targets.js');

  const runtime = await runtimeFolder({ isTest });
  rmSync(join(projectRoot, 'dist'), { recursive: true, force: true });
  stage(join(projectRoot, 'dist/stage'), { withTrezor: shipsTrezor(), runtime });
  const job = { settings: await builder.readSettings(), isTest };
  const targets = builder.listTargets(job.settings);
  const names = targets.map(({ name }) => name);
  if (!asked.every((name) => names.includes(name))) {
    throw new SetupError(`Usage: npm run dist [-- [--test] [${names.join('|')}]...]`);
  }
  const unpacked = await builder.buildUnpacked(runtime, job);

  const report = [`Built ${relative(projectRoot, unpacked)}, and checked its fuses`];
  for (const { name, obstacle } of targets) {
    if (asked.length > 0 && !asked.includes(name)) continue;
    const result = obstacle ? { obstacle } : await builder.buildTarget(name, unpacked, job);
    if ('files' in result) {
      report.push(...result.files.map((file) => `Built ${relative(projectRoot, file)}`));
    } else {
      report.push(`Skipped ${name}: ${result.obstacle}`);
      if (asked.includes(name)) process.exitCode = 1;
    }
  }
  for (const line of report) say(line);
});
