// npm run test:heavy [-- FILTER...]   fault scenarios, Amsterdam, NATs, and what the last release stored
import { SCENARIOS } from './scenarios.js';
import { prepareDesktop, prepareTestTools } from './setup/desktop.js';
import { ensureHardhat, ensureHardhatNode } from './setup/hardhat.js';
import { buildProject } from './setup/project.js';
import { ensureReleased } from './setup/released.js';
import { main, packageFile, run } from './setup/shell.js';

await main(async () => {
  await buildProject();
  prepareTestTools();
  const filters = process.argv.slice(2);
  if (filters.length === 0)
    run(process.execPath, [packageFile('vitest/vitest.mjs'), 'run', ...SCENARIOS]);
  process.env.HONGBAO_RELEASED = await ensureReleased();
  process.env.HONGBAO_HARDHAT = await ensureHardhat();
  process.env.HONGBAO_HARDHAT_NODE = await ensureHardhatNode();
  const runOnDesktop = await prepareDesktop();
  const playwright = [packageFile('@playwright/test/cli.js'), 'test', '--config', 'test/heavy'];
  runOnDesktop([...playwright, ...filters]);
});
