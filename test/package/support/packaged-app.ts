import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium, expect } from '@playwright/test';
import { App } from '#test/e2e/support/app';
import { DRIVEN_FLAGS } from '#test/support/chromium-flags';
import { usersEnvironment } from './programs';

/**
 * Playwright's own launcher needs Node's inspector, which the fuses turn off. This drives the
 * windows alone, through Chromium's debugging port, so the package need not differ from a release.
 */
export async function withPackagedApp(executable, { dataFolder, args, env }, use) {
  const flags = ['--remote-debugging-port=0', '--datadir', dataFolder, '--lightkdf'];
  const child = spawn(executable, [...DRIVEN_FLAGS, ...flags, ...args], {
    cwd: '/',
    env: { ...usersEnvironment, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(child, 'exit');
  let said = '';
  child.stderr.setEncoding('utf8').on('data', (text) => (said += text));
  try {
    const listening = /DevTools listening on (\S+)\n/;
    await expect.poll(() => said).toMatch(listening);
    const endpoint = listening.exec(said)[1];
    // Playwright can hang if it attaches while a window is first loading.
    const list = `http://${new URL(endpoint).host}/json/list`;
    await expect
      .poll(async () => (await fetch(list)).json())
      .toContainEqual(expect.objectContaining({ title: 'Hongbao' }));
    const browser = await chromium.connectOverCDP(endpoint);
    const windows = () => browser.contexts().flatMap((context) => context.pages());
    await expect.poll(() => windows().length).toBe(1);
    await use(new App({ windows, process: () => child }, windows()[0], dataFolder), said);

    child.kill('SIGTERM');
    expect(await exited).toEqual([0, null]);
  } finally {
    child.kill('SIGKILL');
    await exited;
  }
}
