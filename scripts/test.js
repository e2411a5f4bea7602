// npm test                       everything but the heavy tests
// npm test -- unit [FILTER...]   unit, contract and command-line tests
// npm test -- e2e [FILTER...]    the app, in Electron
import { SCENARIOS } from './scenarios.js';
import { prepareDesktop, prepareTestTools } from './setup/desktop.js';
import { buildProject } from './setup/project.js';
import { SetupError, main, packageFile, run, say } from './setup/shell.js';

const [suite, ...filters] = process.argv.slice(2);

await main(async () => {
  if (![undefined, 'unit', 'e2e'].includes(suite)) {
    throw new SetupError('Usage: npm test [-- unit|e2e [FILTER...]]');
  }
  await buildProject();
  if (!process.env.HONGBAO_VECTORS) {
    say('HONGBAO_VECTORS is not set: tests that need outside vectors will show as skipped.');
  }
  if (suite !== 'e2e') {
    prepareTestTools();
    const chosen = filters.length > 0 ? filters : SCENARIOS.map((file) => `--exclude=${file}`);
    run(process.execPath, [packageFile('vitest/vitest.mjs'), 'run', ...chosen]);
  }
  if (suite !== 'unit') {
    const runOnDesktop = await prepareDesktop();
    runOnDesktop([packageFile('@playwright/test/cli.js'), 'test', ...filters]);
  }
});
