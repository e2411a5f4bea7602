import { readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import { exerciseCommandLine } from './support/command-line';
import { checkout, filesWithTrezorCode, folderOutsideCheckout, run } from './support/programs';

const outside = folderOutsideCheckout();

test('the tarball from npm pack installs a working hongbao', async () => {
  const packed = await run('npm', ['pack', '--silent', '--pack-destination', outside()], {
    cwd: checkout,
  });
  const flags = ['--global', '--prefix', outside('prefix'), '--prefer-offline', '--no-audit'];
  await run('npm', ['install', ...flags, outside(packed.stdout.trim())]);
  await exerciseCommandLine(outside('prefix/bin/hongbao'), outside('work'));

  const installed = (path) => outside('prefix/lib/node_modules/hongbao', path);
  expect(filesWithTrezorCode(installed('out'))).toEqual([]);
  expect(readFileSync(installed('LICENSE'), 'utf8')).toContain('MIT License');
  expect(readFileSync(installed('out/THIRD-PARTY-NOTICES.txt'), 'utf8')).toMatch(/^ethers \d/m);
});
