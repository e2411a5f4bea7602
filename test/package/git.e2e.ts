import { expect, test } from '@playwright/test';
import { exerciseCommandLine } from './support/command-line';
import { checkout, folderOutsideCheckout, run } from './support/programs';

const outside = folderOutsideCheckout();

function install(prefix, ...flags) {
  const where = ['--global', '--prefix', outside(prefix), '--prefer-offline', '--no-audit'];
  return run('npm', ['install', ...where, ...flags, `git+file://${outside('hongbao.git')}`]);
}

test.beforeAll(() => run('git', ['clone', '--quiet', '--bare', checkout, outside('hongbao.git')]));

test('an install from a git URL builds the last commit into a working hongbao', async () => {
  await install('prefix', '--install-links');
  await exerciseCommandLine(outside('prefix/bin/hongbao'), outside('work'));
});

test('without --install-links it is refused, with the command that works', async () => {
  await expect(install('doomed')).rejects.toThrow('use: npm install --global --install-links');
});
