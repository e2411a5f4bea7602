import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { builtFile } from '#electron/support/built-files';
import { formatInvite } from '#shared/game/invite';
import { shorten } from '#shared/text';
import { ROOT_FLAGS } from '#test/support/chromium-flags';
import { startRogueHost } from '#test/support/world/rogue-host';
import { HOUR, STAKE, until } from '#test/support/world/world';
import { expect } from '#test/e2e/support/app';
import { cardOf, dialogOf, pick, submit } from '#test/e2e/support/keys';
import { QUIT, STILL_RUNNING, System } from '#test/e2e/support/system';
import { test } from '#test/e2e/support/town';

/** As the system does it: by starting the app again with the link. */
async function clickLink(app, link) {
  const args = [builtFile('..'), ...ROOT_FLAGS, '--datadir', app.dataFolder, link];
  await once(spawn(process.env.HONGBAO_ELECTRON, args, { stdio: 'ignore' }), 'exit');
}

const inviteTo = ({ domain, host }, { url }) =>
  formatInvite({ hostUrl: url, ...domain, provider: host.address });
const endingsOf = (app) => app.page.getByRole('region', { name: 'While you were away' });

async function sitDown(app) {
  await app.answer('Allow a budget', 'Allow budget');
  await app.answer('Stake 10 PKT', 'Approve stake');
  await app.answer('Reveal your secret', 'Approve reveal');
  await until(async () => (await app.call('liveGames'))[0].actions.length === 0);
}

/** Until the host has the wallet's Reveal, which it has yet to acknowledge. */
async function startTable(world, rogue) {
  await rogue.receives('Stake');
  // Quick blocks, or the test's leaps in time would pass for the chain's pace.
  await world.node.rpc('anvil_mine', 40, 0);
  await rogue.start();
  rogue.say(rogue.ready(), ...rogue.puppetReveals);
  await rogue.receives('Reveal');
}

test('a host sits on the Reveal of a locked, closed wallet, which keeps the stake with no prompt', async ({
  scene: { world, app, system, user },
}) => {
  const { page } = app;
  const rogue = await startRogueHost(world);
  const link = inviteTo(world, rogue);
  await clickLink(app, link);
  await expect(page.getByLabel('Invite link')).toHaveValue(link);
  await app.review('invite');
  await app.button('See its tables').click();
  await expect(page.getByText('1 seat free')).toBeVisible();
  await app.review('lobby-invited');

  await test.step('a daily loss limit stops a stake', async () => {
    await app.goTo('Settings');
    await page.getByLabel('Limit in PKT').fill('0,5');
    await app.button('Set limit').click();
    await expect(page.getByRole('region', { name: 'Daily loss limit' })).toContainText('0.5 PKT');
    await app.review('settings');
    await app.goTo('Play');
    await app.button(/^Take a seat/).click();
    await expect(page.getByRole('dialog')).toContainText('daily loss limit of 0.5 PKT');
    await app.button('Close').click();
    await app.goTo('Settings');
    await app.button('Remove limit').click();
  });

  await app.goTo('Play');
  await app.button(/^Take a seat/).click();
  await expect(page.getByRole('checkbox', { name: /^Give the guard/ })).toBeChecked();
  await app.review('seat-guard');
  await app.button('Continue').click();
  await app.review('approve-guard', await app.prompt('Send a transaction'));
  await app.answer('Send a transaction', 'Send');
  expect([await system.isKeptAwake(), await system.tray()]).toEqual([false, []]);
  await sitDown(app);
  await expect(page.getByText('Keep Hongbao running')).toBeVisible();
  await app.review('table-guarded');
  expect(await system.isKeptAwake()).toBe(true);

  await test.step('deleting the key is warned of', async () => {
    await app.goTo('Accounts');
    await app
      .button(/^Manage/)
      .first()
      .click();
    await pick(app, 'Delete');
    await expect(dialogOf(app)).toContainText('has 10 PKT staked in 1 game');
    await app.review('delete-staked');
    await app.button('Close').click();
  });

  await test.step('the wallet is locked, and its window closed', async () => {
    await app.call('lockAllKeys');
    await expect(cardOf(app)).toContainText('Locked');
    await system.closeWindow();
    await system.answer(STILL_RUNNING, 'OK');
    await expect.poll(system.isWindowShown).toBe(false);
    expect(await system.tray()).toContain('10 PKT staked on Town chain: keep Hongbao running');
    await expect.poll(() => app.electron.windows().length).toBe(1);
  });

  const prompts = [];
  app.electron.on('window', (window) => prompts.push(window.url()));
  await test.step('the host sits on the Reveal', async () => {
    await startTable(world, rogue);
    rogue.say(rogue.received.Reveal);
    await until(async () => (await app.call('liveGames'))[0].seats.every((seat) => seat.revealed));
    await world.passTime(121);
    await expect.poll(system.tray).toContain('10 PKT staked on Town chain: safe to leave');
    expect([await system.notifications(), await system.beckonings()]).toEqual([[], 0]);

    await world.passTime(2 * HOUR);
    await expect.poll(system.notifications).toEqual([expect.stringContaining('you gained 10 PKT')]);
    expect(await world.gains(user)).toEqual([STAKE]);
    expect(prompts).toEqual([]);
    expect(await system.beckonings()).toBe(1);
    await expect.poll(system.isKeptAwake).toBe(false);
  });

  await test.step('on return, the user is told', async () => {
    await system.chooseInTray('Open Hongbao');
    await expect.poll(system.isWindowShown).toBe(true);
    await expect.poll(system.tray).toEqual([]);
    await expect(endingsOf(app)).toContainText(/you gained 10 PKT.*The host withheld its secret/);
    await app.review('endings');
    await app.button('See the table').click();
    await expect(page.getByText('acknowledged your Reveal and then sat on it')).toBeVisible();
    await app.review('result-expired');
    await app.goTo('History');
    await expect(page.getByRole('list', { name: 'Games', exact: true })).toContainText(
      shorten(world.host.address),
    );
    await expect(endingsOf(app)).toBeHidden();
    await app.review('history-sat-on');
  });

  await test.step('the guard gives back what is left', async () => {
    await app.goTo('Settings');
    await app.button('Empty it into this account').click();
    const card = page.getByRole('region', { name: 'Stake guard' });
    await expect(card).toContainText('went back to Lucky');
    await app.review('settings-guard');
  });
});

test('with no guard, each way of leaving a stake is warned of, and quitting can make it safe', async ({
  scene: { world, node, app, system, user },
  launch,
}) => {
  const { page } = app;
  const rogue = await startRogueHost(world);
  await clickLink(app, inviteTo(world, rogue));
  await app.button('See its tables').click();
  await app.button(/^Take a seat/).click();
  await page.getByRole('checkbox', { name: /^Give the guard/ }).uncheck();
  await app.button('Continue').click();
  await sitDown(app);
  await startTable(world, rogue);
  await expect(app.button('Put your secret on-chain')).toBeVisible();
  await app.review('table-unguarded');

  await test.step('sending away the gas', async () => {
    await app.goTo('Payments');
    await app.button('Send').click();
    await dialogOf(app).getByLabel('To', { exact: true }).fill(world.bank);
    await app.button('Max').click();
    await app.button('Review payment').click();
    const prompt = await app.prompt('Send a transaction');
    await expect(prompt.getByText('This leaves too little for gas')).toBeVisible();
    await app.review('approve-gas-warning', prompt);
    await app.answer('Send a transaction', 'Reject');
    await app.button('Close').click();
  });

  await test.step('losing the node', async () => {
    node.fault = () => 'cut';
    await until(async () => (await app.call('liveGames'))[0].problem);
    await system.skipTime(30_000);
    await expect(page.getByText('Your stake is at risk')).toBeVisible();
    await app.review('alarm');
    await expect
      .poll(system.notifications)
      .toContainEqual(expect.stringContaining('Hongbao cannot see your game: 10 PKT at stake'));
    await app.button('Open Settings').click();
    await app.button('Edit Town chain').click();
    await submit(app, { 'Another node’s URL': world.node.url }, 'Save');
    await expect(page.getByText('Your stake is at risk')).toBeHidden();
  });

  await test.step('shutting down', async () => {
    expect(await system.announce('shutdown')).toBe(true);
    expect(await system.box(QUIT)).toMatch(/^10 PKT staked on Town chain\. You can lose it unless/);
    expect((await system.notifications()).at(-1)).toContain('Hongbao is in the middle of a game');
    await system.answer(QUIT, 'Stay');
  });

  await test.step('quitting', async () => {
    await system.chooseInTray('Quit');
    await system.answer(QUIT, 'Put secrets on-chain, then quit');
    await app.answer('Put your secret on-chain', 'Reject');
    expect(await system.box(QUIT)).toContain('A secret was not put on-chain');
    await system.answer(QUIT, 'Put secrets on-chain, then quit');
    await app.review('approve-on-chain', await app.prompt('Put your secret on-chain'));
    await app.answer('Put your secret on-chain', 'Put it on-chain');
    await until(() => !app.isRunning);
    const { revealed } = await world.onChain(rogue.session);
    expect(revealed[4]).toBe(rogue.received.Reveal.fields.secret);
  });

  await test.step('it is then safe to leave, and quitting asks nothing', async () => {
    const again = await launch();
    await again.button(/10 PKT table/).click();
    await expect(again.page.getByText('Safe to leave')).toBeVisible();
    await again.review('table-safe');
    await System.around(again);
    await again.inMain(({ app }) => void setTimeout(() => app.quit(), 100));
    await expect.poll(() => again.isRunning).toBe(false);
  });

  await test.step('the game ends meanwhile, and the next start says so', async () => {
    await world.passTime(2 * HOUR + 1);
    await world.node.send(
      world.bank,
      world.escrow.expire((await world.onChain(rogue.session)).game),
    );
    const again = await launch();
    await expect(endingsOf(again)).toContainText('you gained 10 PKT');
    expect(await world.gains(user)).toEqual([STAKE]);
    await again.button('Dismiss').click();
    await expect(endingsOf(again)).toBeHidden();
    await again.quit();
  });
});
