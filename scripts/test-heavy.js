// npm run test:heavy [-- FILTER...]   games on an Amsterdam node, and what the last release stored
import { prepareDesktop, prepareTestTools } from './setup/desktop.js';
import { ensureHardhat, ensureHardhatNode } from './setup/hardhat.js';
import { buildProject } from './setup/project.js';
import { ensureReleased } from './setup/released.js';
import { main, packageFile } from './setup/shell.js';

await main(async () => {
  await buildProject();
  prepareTestTools();
  process.env.HONGBAO_RELEASED = await ensureReleased();
  process.env.HONGBAO_HARDHAT = await ensureHardhat();
  process.env.HONGBAO_HARDHAT_NODE = await ensureHardhatNode();
  const runOnDesktop = await prepareDesktop();
  const playwright = [packageFile('@playwright/test/cli.js'), 'test', '--config', 'test/heavy'];
  runOnDesktop([...playwright, ...process.argv.slice(2)]);
});
