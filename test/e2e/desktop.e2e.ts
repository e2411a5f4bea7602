import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PASSWORD, expect, test } from './support/app';
import { tabTo } from './support/keyboard';

const inMainWindow = (app, script) =>
  app.inMain(({ BrowserWindow }, code) => {
    return BrowserWindow.getAllWindows()
      .find((window) => window.getTitle() === 'Hongbao')
      .webContents.executeJavaScript(code);
  }, script);

const chooseMenu = (app, accelerator) =>
  app.inMain(async ({ Menu }, keys) => {
    // It comes a moment after the first screen.
    while (!Menu.getApplicationMenu()) await new Promise((done) => setTimeout(done, 50));
    const items = Menu.getApplicationMenu().items.flatMap(({ submenu }) => submenu.items);
    items.find((item) => item.accelerator === keys).click();
  }, accelerator);

test('a game is played by keyboard alone in the smallest window, and a crashed page loses nothing', async ({
  launch,
}) => {
  const app = await launch();
  const { page } = app;
  await app.inMain(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setContentSize(860, 600),
  );
  const press = async (name, where = page) =>
    (await tabTo(where.getByRole('button', { name, exact: true }))).press('Enter');
  const fits = () =>
    page
      .locator('main, main .card')
      .evaluateAll((boxes) => boxes.every((box) => box.scrollWidth <= box.clientWidth));

  await (await tabTo(page.getByLabel('Password', { exact: true }))).type(PASSWORD);
  await (await tabTo(page.getByLabel('Repeat password'))).type(`${PASSWORD}\n`);
  await press('Get play money');
  await expect(app.balance('PKT')).toHaveText('1,000 PKT');

  const sections = [
    'Accounts',
    'Payments',
    'Play',
    'History',
    'Host',
    'Devices',
    'Backup',
    'Signer',
    'Settings',
  ];
  for (const [index, name] of [...sections.entries()].reverse()) {
    await chooseMenu(app, `CmdOrCtrl+${name === 'Settings' ? ',' : index + 1}`);
    await expect(page.getByRole('heading', { name, level: 1 })).toBeFocused();
    await expect(page.locator('main .placeholder .spinner')).toHaveCount(0);
    await app.photograph(`small-${name.toLowerCase()}`);
    expect(await fits(), name).toBe(true);
  }

  await press('Play');
  await press('Take a seat: 10 PKT, fair rules');
  await press('Continue');
  await press('Allow budget', await app.prompt('Allow a budget'));
  await press('Approve stake', await app.prompt('Stake 10 PKT'));
  const reveal = await app.prompt('Reveal your secret');
  await app.photograph('small-table');
  const live = join(app.dataFolder, 'games/live');
  const [name] = readdirSync(live).filter((each) => !each.startsWith('.'));
  const { secret } = JSON.parse(readFileSync(join(live, name), 'utf8')).play;
  await press('Approve reveal', reveal);
  await press('Open the red packet');
  await expect(page.getByRole('heading', { name: /You (won|lost)/ })).toBeVisible();
  await app.photograph('small-result');
  expect(await fits()).toBe(true);

  await app.inMain(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows().find(
      (window) => window.getTitle() === 'Hongbao',
    );
    webContents.forcefullyCrashRenderer();
    return new Promise((resolve) => webContents.once('did-finish-load', () => resolve(true)));
  });
  await expect.poll(() => inMainWindow(app, 'document.body.innerText')).toMatch(/You (won|lost)/);
  await chooseMenu(app, 'CmdOrCtrl+1');
  await expect.poll(() => inMainWindow(app, 'document.body.innerText')).toContain('Unlocked');
  await chooseMenu(app, 'CmdOrCtrl+L');
  await expect.poll(() => inMainWindow(app, 'document.body.innerText')).toContain('Locked');

  await app.quit();
  const log = readFileSync(join(app.dataFolder, 'logs/hongbao.log'), 'utf8');
  const events = log
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).event);
  expect(events).toEqual(expect.arrayContaining(['started', 'table-started', 'window-crashed']));
  expect(events).not.toContain('uncaught-error');
  for (const kept of [PASSWORD, secret.slice(2)]) expect(log).not.toContain(kept);

  const again = await launch();
  expect(await again.page.evaluate(() => [innerWidth, innerHeight])).toEqual([860, 600]);
});

test('a damaged settings file is set aside and reported, and a newer one is refused untouched', async ({
  launch,
  scratch,
}) => {
  const folder = join(scratch, 'data');
  const [labels, networks] = ['labels.json', 'networks.json'].map((name) => join(folder, name));
  mkdirSync(folder);
  writeFileSync(labels, '{"version":1,"labels":{"0x');
  writeFileSync(networks, '{"version":99}');
  const app = await launch();

  await expect(app.page.getByRole('dialog')).toContainText(`${labels} is damaged`);
  await app.review('set-aside');
  const aside = readdirSync(folder).find((name) => name.startsWith('labels.json.damaged'));
  expect(readFileSync(join(folder, aside), 'utf8')).toBe('{"version":1,"labels":{"0x');
  await app.button('Continue').click();

  await expect(app.page.getByRole('alert')).toContainText('was written by a newer Hongbao');
  await app.review('newer-version');
  expect(readFileSync(networks, 'utf8')).toBe('{"version":99}');
});
