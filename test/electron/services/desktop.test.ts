import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { startDesktopServices } from '#electron/services/desktop';
import { PromptQueue } from '#electron/signing/prompt-queue';
import { silentLog } from '#electron/support/log';
import { temporaryFolder } from '#test/support/folders';

it('the app starts, and says why, when the chosen key folder cannot be read', async () => {
  const dataFolder = temporaryFolder();
  const folder = join(dataFolder, 'not a folder');
  writeFileSync(folder, '');
  writeFileSync(join(dataFolder, 'key-folder.json'), JSON.stringify({ version: 1, folder }));

  const warned = once(process, 'warning');
  const options = { dataFolder, lightKdf: true, onFallbackRuntime: false, log: silentLog };
  const services = await startDesktopServices({ ...options, approver: new PromptQueue() });
  expect(services.keys.keystore.folder).toBe(join(dataFolder, 'keystore'));
  expect((await warned)[0].message).toContain(`Could not list ${folder}`);
  await services.stop();
});
