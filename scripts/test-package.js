// npm run test:package           the desktop packages and the npm tarball, outside the checkout
// npm run test:package -- git    an install from a git URL, which builds everything again
import { prepareDesktop } from './setup/desktop.js';
import { buildProject } from './setup/project.js';
import { main, packageFile } from './setup/shell.js';
import { ensureSystemLibraries } from './setup/system-libraries.js';

const asked = process.argv.slice(2);

await main(async () => {
  await buildProject();
  ensureSystemLibraries({ commands: { '7za': 'p7zip-full' } });
  const runOnDesktop = await prepareDesktop();
  const playwright = [packageFile('@playwright/test/cli.js'), 'test', '--config', 'test/package'];
  const suites = asked.length > 0 ? asked : ['desktop', 'tarball'];
  runOnDesktop([...playwright, ...suites.map((suite) => `/${suite}.e2e.ts`)]);
});
