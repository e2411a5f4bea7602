// npm run bench [-- FILTER...]
import { prepareDesktop } from './setup/desktop.js';
import { buildProject } from './setup/project.js';
import { main, packageFile } from './setup/shell.js';

await main(async () => {
  await buildProject();
  const runOnDesktop = await prepareDesktop();
  const vitest = [packageFile('vitest/vitest.mjs'), 'run', '--config', 'bench.config.ts'];
  runOnDesktop([...vitest, ...process.argv.slice(2)]);
});
