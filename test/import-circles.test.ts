import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { builtFile } from '#electron/support/built-files';
import { temporaryFolder } from '#test/support/folders';

const project = builtFile('..');

it('the linter refuses an import circle, even one of types alone', () => {
  const cwd = temporaryFolder();
  const folder = join(cwd, 'electron/sending');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'a.ts'), "import type { B } from './b';\nexport type A = B[];\n");
  writeFileSync(join(folder, 'b.ts'), "import type { A } from './a';\nexport type B = A[];\n");
  const linter = join(project, 'node_modules/dependency-cruiser/bin/dependency-cruise.mjs');
  const args = [linter, '--config', join(project, '.dependency-cruiser.json'), 'electron'];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  expect([status, stdout]).toEqual([1, expect.stringContaining('no-import-circle')]);
});
