import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { _electron, test as base, expect as usual } from '@playwright/test';
import { builtFile } from '#electron/support/built-files';
import { DRIVEN_FLAGS } from '#test/support/chromium-flags';
import { takeAwayTheMouse } from './keyboard';

/** Benchmarks run outside Playwright's runner, where it would wait only five seconds. */
export const expect = process.env.VITEST ? usual.configure({ timeout: 120_000 }) : usual;
export const PASSWORD = 'lantern dumpling koi';

/**
 * Like `electron.evaluate`, in a turn of the event loop of its own. Otherwise the debugger runs it in
 * the middle of other code, and its answer can be garbage-collected before it is sent.
 */
function inMain(electron, work, argument) {
  return electron.evaluate(
    async (api, [source, argument]) => {
      await new Promise(setImmediate);
      return globalThis.eval(`(${source})`)(api, argument);
    },
    [String(work), argument],
  );
}

/** The running app, driven as a user drives it. Only the system's own dialogs are stood in for. */
export class App {
  /**
   * Given a `home` folder, it is a full copy that may look there for keys, on any runtime. `build`
   * is another checkout to run the app of.
   */
  static async launch(
    dataFolder,
    args = [],
    home = undefined,
    { build = builtFile('..'), env = {} } = {},
  ) {
    const entry = join(build, 'test/e2e/support', home ? 'as-official.cjs' : 'driven.cjs');
    const electron = await _electron.launch({
      executablePath: process.env.HONGBAO_ELECTRON,
      env: { ...process.env, ...(home && { HOME: home, USERPROFILE: home }), ...env },
      args: [entry, ...DRIVEN_FLAGS, '--datadir', dataFolder, '--lightkdf', ...args],
    });
    // A game that is picked up again can have its prompt up first.
    const [page] = await Promise.all([
      electron.waitForEvent('window', (window) => window.url().includes('wallet')),
      inMain(electron, () => globalThis.driverAttached()),
    ]);
    if (process.env.HONGBAO_HARD_WALK) {
      await inMain(electron, ({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].setContentSize(860, 600),
      );
      takeAwayTheMouse(page);
    }
    return new App(electron, page, dataFolder);
  }

  constructor(electron, page, dataFolder) {
    Object.assign(this, { electron, page, dataFolder, process: electron.process() });
  }

  inMain(work, argument) {
    return inMain(this.electron, work, argument);
  }

  /** One of the calls that the main window may make. Throws if it fails. */
  async call(name, input = undefined) {
    const reply = await this.page.evaluate(
      ([name, input]) => globalThis.wallet[name](input),
      [name, input],
    );
    if (reply.failure) throw new Error(`${name} failed: ${reply.failure.message}`);
    return reply.value;
  }

  button(name, options = {}) {
    return this.page.getByRole('button', { name, exact: typeof name === 'string', ...options });
  }

  async goTo(section) {
    await this.page
      .getByRole('navigation')
      .getByRole('button', { name: section, exact: true })
      .click();
  }

  /** The approval window, once it shows a request with this title. */
  async prompt(title) {
    let found;
    const shows = (page) =>
      page
        .getByRole('heading', { name: title, level: 1 })
        .isVisible()
        .catch(() => false);
    const find = async () => {
      for (const page of this.electron.windows())
        if (page !== this.page && (await shows(page))) found = page;
      return found !== undefined;
    };
    await expect.poll(find, { message: `a prompt titled ${title}`, intervals: [100] }).toBe(true);
    return found;
  }

  async answer(title, button) {
    await (await this.prompt(title)).getByRole('button', { name: button, exact: true }).click();
  }

  async givePassword(title, password = PASSWORD) {
    const prompt = await this.prompt(title);
    await prompt.getByLabel('Password', { exact: true }).fill(password);
    await prompt.getByRole('button', { name: 'Continue' }).click();
  }

  /** From the first-run screen. Gives the new address. */
  async createAccount(name = 'Lucky') {
    await this.page.getByLabel('Name').fill(name);
    await this.page.getByLabel('Password', { exact: true }).fill(PASSWORD);
    await this.page.getByLabel('Repeat password').fill(PASSWORD);
    await this.button('Create account').click();
    const card = this.page.getByRole('region', { name: 'Current account' });
    await expect(card).toContainText(name);
    await expect(card).toContainText('Unlocked');
    return card.locator('code').first().innerText();
  }

  async getPlayMoney() {
    await this.button('Get play money').click();
    await expect(this.balance('PKT')).toHaveText('1,000 PKT');
  }

  balance(symbol) {
    return this.page.locator('.balances > div', { hasText: `${symbol} balance` }).locator('dd');
  }

  /** Up to the first approval. */
  async takeSeat(table = '10 PKT, fair rules') {
    await this.goTo('Play');
    await this.button(`Take a seat: ${table}`).first().click();
    await this.button('Continue').click();
  }

  /** Has the system's open and save dialogs answer with this path. */
  chooseFile(path) {
    return this.inMain(({ dialog }, chosen) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: chosen });
    }, path);
  }

  /** Saves a picture, if HONGBAO_SCREENSHOTS names a folder. */
  async photograph(name, page = this.page) {
    const folder = process.env.HONGBAO_SCREENSHOTS;
    if (folder) await page.screenshot({ path: join(folder, `${name}.png`) });
  }

  /** Checks a screen with axe in light and dark. And photographs it. */
  async review(name, page = this.page) {
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
      await this.photograph(`${name}-${colorScheme}`, page);
      // Only colours differ between the two, so the second pass need check nothing else.
      const axe = new AxeBuilder({ page }).setLegacyMode();
      const { violations } = await (
        colorScheme === 'dark' ? axe.withRules('color-contrast') : axe
      ).analyze();
      const found = violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html }) => `${id}: ${html}`),
      );
      expect(found, `${name}, ${colorScheme}`).toEqual([]);
    }
  }

  get isRunning() {
    return this.process.exitCode === null && this.process.signalCode === null;
  }

  async quit() {
    if (!this.isRunning) return;
    await this.inMain(({ dialog }) => {
      dialog.showMessageBox = async () => ({ response: 1 });
      for (const box of globalThis.system?.boxes ?? []) box.close(1);
    });
    await this.electron.close();
  }
}

export const test = base.extend({
  /** A folder for this test's files. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  scratch: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'hongbao-e2e-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },
  /** Starts the app on this test's data folder, as often as the test likes. */
  launch: async ({ scratch }, use) => {
    const apps = [];
    await use(async (args = [], dataFolder = join(scratch, 'data'), home = undefined, env = {}) => {
      apps.push(await App.launch(dataFolder, args, home, { env }));
      return apps.at(-1);
    });
    for (const app of apps) await app.quit();
  },
});
