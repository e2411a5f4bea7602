import { once } from 'node:events';
import { MaxUint256 } from 'ethers';
import { parseInvite } from '#shared/game/invite';
import { funded, visit } from '#test/support/world/by-hand';
import { HOUR, until } from '#test/support/world/world';
import { expect } from '#test/e2e/support/app';
import { QUIT } from '#test/e2e/support/system';
import { test } from '#test/e2e/support/town';

test('a host goes on while its account is locked, and sleeps and quits without losing a bond', async ({
  scene: { world, node, app, system, user },
}) => {
  const { page } = app;
  await app.goTo('Host');
  await app.button('Deploy new contracts').click();
  await app.answer('Deploy the pkt.red contracts', 'Deploy');
  await expect(page.getByLabel('Escrow')).toHaveValue(/^0x\w{40}$/);
  await page.getByLabel('Escrow').fill(world.deployment.escrow);
  await page.getByLabel('Port').fill('0');
  await app.review('hosting-off');
  await app.button('Start hosting').click();
  await app.review('approve-hosting', await app.prompt('Host tables'));
  await app.answer('Host tables', 'Start hosting');
  await app.givePassword('Host tables');
  await app.answer(/allow|transaction/i, /^(Allow|Send)/);

  const invite = page.getByRole('region', { name: 'Hosting' }).locator('code');
  const { hostUrl, provider } = parseInvite(await invite.innerText());
  expect(provider).toBe(user.address);
  await app.review('hosting-on');
  await test.step('the hosting account is offered no seat', async () => {
    await app.call('acceptInvite', await invite.innerText());
    await app.goTo('Play');
    await expect(page.getByText('This account hosts these tables')).toBeVisible();
    await expect(app.button(/^Take a seat/)).toHaveCount(0);
    await app.goTo('Host');
  });
  await page.evaluate((address) => window.wallet.lockAccount({ address }), user.address);
  const [{ game }] = await world.company(5, hostUrl);
  await world.expectSettled(expect, game.record.session);

  expect(await system.notifications()).toEqual([]);

  world.host = user;
  const players = await funded(world, 5);
  /** A game in which nobody reveals. Gives a way to ask whether the host's secret is on-chain. */
  const stall = async () => {
    const session = await (await visit(world, hostUrl)).begin(players);
    return async () => (await world.onChain(session)).revealed[5] !== undefined;
  };

  await test.step('a bond keeps the computer awake, and is made safe before it sleeps', async () => {
    await expect.poll(system.tray).toContain('Hosting, with no bond out');
    expect(await system.isKeptAwake()).toBe(false);
    const isBondSafe = await stall();
    await expect.poll(system.isKeptAwake).toBe(true);
    expect(await isBondSafe()).toBe(false);
    await system.announce('suspend');
    await expect.poll(isBondSafe).toBe(true);
  });

  await test.step('a host that loses its node is called', async () => {
    node.fault = () => 'cut';
    const inTime = () => system.skipTime(31_000).then(system.notifications);
    await expect.poll(inTime).toEqual([expect.stringContaining('Your hosting is in trouble')]);
    node.fault = undefined;
    await until(async () => (await app.call('hostingAlarms')).problems.length === 0);
  });

  await test.step('quitting names the bonds, and makes them safe whatever the answer', async () => {
    const isBondSafe = await stall();
    await system.chooseInTray('Quit');
    expect(await system.box(QUIT)).toMatch(/^100 PKT in bond for 2 games that you host/);
    expect(await isBondSafe()).toBe(false);
    await system.answer(QUIT, 'Quit anyway');
    await until(() => !app.isRunning);
    expect(await isBondSafe()).toBe(true);
  });
});

test('after a crash, a banner on every screen outlasts a failed start and resumes the game', async ({
  scene: { world, app: before, user },
  launch,
}) => {
  const approve = async (app) => {
    await app.answer('Host tables', 'Start hosting');
    await app.givePassword('Host tables');
  };
  const session = await test.step('a game stalls, and the app is killed', async () => {
    world.host = user;
    await world.allow(user, MaxUint256);
    await before.goTo('Host');
    await before.page.getByLabel('Escrow').fill(world.deployment.escrow);
    await before.page.getByLabel('Port').fill('0');
    await before.button('Start hosting').click();
    await approve(before);
    const card = before.page.getByRole('region', { name: 'Hosting' });
    const { hostUrl } = parseInvite(await card.locator('code').innerText());
    const begun = await (await visit(world, hostUrl)).begin(await funded(world, 5));
    await expect(card).toContainText(
      /50 PKT of yours is in bond. Keep Hongbao running until .* by .*\d:\d\d/,
    );
    await expect(before.button('Resume hosting')).toBeHidden();
    await before.review('hosting-in-play');
    before.process.kill('SIGKILL');
    await once(before.process, 'exit');
    return begun;
  });

  const app = await launch();
  const banner = app.page
    .getByRole('alert')
    .filter({ hasText: '1 hosted game unfinished, with 50 PKT in bond. Resume by' });
  for (const screen of ['Accounts', 'Settings', 'Host']) {
    await app.goTo(screen);
    await expect(banner).toBeVisible();
  }

  await test.step('a start that fails changes neither the banner nor the set-up', async () => {
    await app.page.getByLabel('Escrow').fill(world.deployment.token);
    await app.button('Start hosting').click();
    await expect(app.page.getByRole('alert')).toHaveCount(2);
    expect((await app.call('hosting')).setup.escrow).toBe(world.deployment.escrow);
    expect((await app.call('hostingAlarms')).unfinished).toHaveLength(1);
  });

  await app.call('selectNetwork', 'practice');
  await app.goTo('Settings');
  await app.review('hosting-unfinished');
  await app.button('Resume hosting').click();
  await approve(app);
  await expect(banner).toBeHidden();

  await test.step('stopping first puts the secret on-chain', async () => {
    await app.goTo('Host');
    const { hostUrl } = parseInvite((await app.call('hosting')).running.invite);
    await app.button('Stop hosting').click();
    await expect(banner).toBeVisible();
    await expect(fetch(`${hostUrl.replace('ws', 'http')}health`)).rejects.toThrow();
    await until(async () => (await world.onChain(session)).revealed[5]);
  });

  await world.passTime(HOUR + 30);
  await app.button('Resume hosting').click();
  await approve(app);
  await expect(app.page.getByText('0 games in play')).toBeVisible();
  expect(await world.gains(user)).toEqual([0n]);
  const endings = app.page.getByRole('region', { name: 'While you were away' });
  await expect(endings).toContainText('You got its bond of 50 PKT back');
  await app.review('endings-hosted');
  await app.button('Dismiss').click();
  await expect(endings).toBeHidden();
});
