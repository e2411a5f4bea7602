import { test } from '@playwright/test';
import { exerciseCommandLine } from './support/command-line';
import { checkout, folderOutsideCheckout, run } from './support/programs';

const outside = folderOutsideCheckout();

test('an install from a git URL builds the last commit into a working hongbao', async () => {
  await run('git', ['clone', '--quiet', '--bare', checkout, outside('hongbao.git')]);
  const flags = ['--global', '--prefix', outside('prefix'), '--prefer-offline', '--no-audit'];
  await run('npm', ['install', ...flags, `git+file://${outside('hongbao.git')}`]);
  await exerciseCommandLine(outside('prefix/bin/hongbao'), outside('work'));
});
