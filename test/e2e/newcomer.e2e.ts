import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Contract, JsonRpcProvider } from 'ethers';
import { PKT, ONE_PKT, formatAmount } from '#shared/amount';
import { verifyTranscript } from '#shared/game/verifier';
import { DEFAULT_GREETING } from '#shared/party/rules';
import { PASSWORD, expect, test } from './support/app';
import { cardOf } from './support/keys';
import { QUIT, STILL_RUNNING, System } from './support/system';

/** The practice chain's own word, asked without any of the wallet's code. */
async function askChain(app, address) {
  const { rpcUrl, deployment } = JSON.parse(
    readFileSync(join(app.dataFolder, 'practice/running.json'), 'utf8'),
  );
  const node = new JsonRpcProvider(rpcUrl, 31337, { staticNetwork: true });
  const abi = [
    'function balanceOf(address) view returns (uint)',
    'function allowance(address, address) view returns (uint)',
  ];
  const token = new Contract(deployment.token, abi, node);
  const [pkt, allowance, escrowed, sent] = await Promise.all([
    token.balanceOf(address),
    token.allowance(address, deployment.escrow),
    token.balanceOf(deployment.escrow),
    node.getTransactionCount(address),
  ]);
  node.destroy();
  return { pkt, allowance, escrowed, sent };
}

test('a newcomer goes from an empty folder to a verified payout, and finds it there next time', async ({
  launch,
  scratch,
}) => {
  let app = await launch();
  const { page } = app;
  await expect(page.getByRole('heading', { name: 'Welcome to Hongbao' })).toBeVisible();
  await app.review('first-run');

  const address = await app.createAccount();
  await expect(app.balance('PKT')).toHaveText('0 PKT');
  await app.getPlayMoney();
  await expect(app.balance('ETH')).toHaveText('1 ETH');
  await app.review('accounts');
  await app.goTo('History');
  await expect(page.getByText('No games yet')).toBeVisible();
  await app.review('history-empty');

  await app.goTo('Play');
  await expect(app.button(/^Take a seat/)).toHaveCount(3);
  await app.review('lobby');
  await app.button('Take a seat: 10 PKT, fair rules').click();
  await expect(page.getByText('First, allow a budget')).toBeVisible();
  await app.review('seat');
  await app.button('Continue').click();

  await app.review('approve-budget', await app.prompt('Allow a budget of 100 PKT'));
  await app.answer('Allow a budget', 'Allow budget');

  const stake = await app.prompt('Stake 10 PKT');
  const fact = (label) =>
    stake.locator('.facts > div', { has: stake.getByText(label, { exact: true }) }).first();
  await expect(fact('Account')).toContainText(address);
  await expect(fact('Network')).toContainText(/Practice network\s*Play money/);
  await expect(fact('Table')).toContainText(/0x\w{4}…\w{4}/);
  await expect(fact('Amount')).toContainText('10 PKT');
  await expect(fact('Fee')).toContainText('1% of one stake (0.1 PKT)');
  await expect(fact('Rule set')).toContainText('Fair');
  await expect(fact('Most you can lose')).toContainText('10 PKT');
  await app.review('approve-stake', stake);
  await app.answer('Stake 10 PKT', 'Approve stake');

  const reveal = await app.prompt('Reveal your secret');
  await expect(page.getByText('Revealed', { exact: true })).toHaveCount(4);
  await expect(page.getByText('Committed', { exact: true })).toHaveCount(1);
  expect(await askChain(app, address)).toMatchObject({
    pkt: 990n * ONE_PKT,
    escrowed: 100n * ONE_PKT,
  });
  await app.review('table');
  await app.review('approve-reveal', reveal);
  await app.answer('Reveal your secret', 'Approve reveal');

  await expect(app.button('Open the red packet')).toBeVisible();
  await app.review('table-sealed');
  await app.button('Open the red packet').click();
  await expect(page.getByRole('heading', { name: /You (won|lost)/ })).toBeVisible();
  await app.review('result');
  await page.getByText('How it was computed').click();
  await page.getByText('The shares').scrollIntoViewIfNeeded();
  await app.review('result-working');

  await app.button('Verify on-chain').click();
  await expect(page.getByText('says: settled. That matches')).toBeVisible();
  const file = join(scratch, 'game.txt');
  await app.chooseFile(file);
  await app.button('Export transcript').click();
  await expect(page.getByText(`Saved to ${file}`)).toBeVisible();
  await app.review('result-verified');

  const transcript = readFileSync(file, 'utf8').trim();
  const { verdict, game } = verifyTranscript(transcript);
  const payout = verdict.payouts[game.seats.findIndex(({ player }) => player === address)];
  const pkt = 990n * ONE_PKT + payout;
  expect(await askChain(app, address)).toEqual({
    pkt,
    allowance: 90n * ONE_PKT,
    escrowed: 0n,
    sent: 0,
  });
  const net = formatAmount(payout - 10n * ONE_PKT, PKT, 4);
  await expect(page.getByRole('region', { name: 'Your result' })).toContainText(net);
  await app.goTo('Accounts');
  await expect(app.balance('PKT')).toHaveText(formatAmount(pkt, PKT, 4));

  await app.quit();
  app = await launch();
  await expect(app.balance('PKT')).toHaveText(formatAmount(pkt, PKT, 4));
  await expect(app.page.getByText('Locked', { exact: true })).toBeVisible();

  await test.step('a tampered transcript is imported as invalid, and the contract agrees', async () => {
    writeFileSync(
      file,
      transcript.slice(0, -20) + (transcript.at(-20) === '0' ? '1' : '0') + transcript.slice(-19),
    );
    await app.chooseFile(file);
    await app.goTo('History');
    await app.button('Import transcript').click();
    await expect(
      app.page.getByText('At message 12 (counting from 0), the signature'),
    ).toBeVisible();
    await app.review('imported-invalid');
    await app.goTo('History');
    const rows = app.page.getByRole('list', { name: 'Games', exact: true }).getByRole('listitem');
    await expect(rows).toHaveText([/Invalid\s*Imported/, /Settled/]);
    await rows.first().getByRole('button', { name: 'Verify on-chain' }).click();
    await expect(rows.first()).toContainText('says: invalid. That matches');
    await app.review('history');
  });
});

test('draws come one by one, or at once under reduced motion, and a rematch is one click', async ({
  launch,
}) => {
  const app = await launch();
  const { page } = app;
  const draws = page.getByRole('list', { name: 'Draws' }).getByRole('listitem');
  const playAndOpen = async () => {
    await app.answer('Stake 10 PKT', 'Approve stake');
    await app.answer('Reveal your secret', 'Approve reveal');
    await expect(app.button('Open the red packet')).toContainText(DEFAULT_GREETING);
    await app.button('Open the red packet').click();
    await expect(draws).toHaveCount(5);
  };
  /** When each is shown, in milliseconds. */
  const cuesOf = (selector) =>
    page
      .locator(selector)
      .evaluateAll((all) =>
        all
          .map((each) => globalThis.getComputedStyle(each))
          .map((style) =>
            style.animationName === 'none' ? 0 : 1000 * parseFloat(style.animationDelay),
          ),
      );
  await app.createAccount();
  await app.getPlayMoney();
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await app.takeSeat();
  await app.answer('Allow a budget', 'Allow budget');
  await playAndOpen();

  const cues = [...(await cuesOf('.draw')), Math.min(...(await cuesOf('.finale')))];
  expect(new Set(cues).size).toBe(6);
  expect(cues).toEqual(cues.toSorted((a, b) => a - b));
  const numbersIn = async (rows) =>
    (await rows.locator('.draw').allTextContents()).map((text) => Number(/\d+/.exec(text)));
  const all = await numbersIn(draws);
  const payer = draws.filter({ hasText: 'Paid' });
  expect(await numbersIn(payer)).toEqual([Math.min(...all)]);
  expect(new Set(await numbersIn(draws.filter({ hasText: 'Luckiest' })))).toEqual(
    new Set([Math.max(...all)]),
  );
  const isYou = await payer.getByText('You', { exact: true }).isVisible();
  await expect(page.getByRole('region', { name: 'Your result' })).toContainText(
    `${isYou ? 'You' : await payer.locator('code').innerText()} drew the least, and paid 10 PKT`,
  );

  await page.emulateMedia({ reducedMotion: 'reduce' });
  await app.button('Rematch').click();
  await playAndOpen();
  expect(new Set(await cuesOf('.draw, .finale'))).toEqual(new Set([0]));
});

test('a rejected Stake moves nothing, and leaves no game behind', async ({ launch }) => {
  const app = await launch();
  const address = await app.createAccount();
  await app.getPlayMoney();
  await app.takeSeat('10 PKT, classic rules');
  await app.answer('Allow a budget', 'Allow budget');
  await expect(
    (await app.prompt('Stake 10 PKT')).getByText('Classic rules can be beaten'),
  ).toBeVisible();
  await app.answer('Stake 10 PKT', 'Reject');

  await expect(app.page.getByText('rejected, and nothing was signed')).toBeVisible();
  await app.button('Close').click();
  await expect(app.page.getByText('5 seats free')).toHaveCount(3);
  await app.goTo('History');
  await expect(app.page.getByText('No games yet')).toBeVisible();
  expect(await askChain(app, address)).toEqual({
    pkt: 1000n * ONE_PKT,
    allowance: 0n,
    escrowed: 0n,
    sent: 0,
  });
});

test('a rejected Reveal can be reopened, quitting warns, and the game resumes after a restart', async ({
  launch,
}) => {
  let app = await launch();
  await app.createAccount();
  await app.getPlayMoney();
  let system = await System.around(app);
  const untilStarted = () => expect(app.page.getByText('Revealed', { exact: true })).toHaveCount(4);
  await app.takeSeat();
  await app.answer('Allow a budget', 'Allow budget');
  await app.answer('Stake 10 PKT', 'Approve stake');
  const early = (await app.prompt('Reveal your secret')).getByText('asked again at the start');
  await expect(early).toBeVisible();
  await app.answer('Reveal your secret', 'Reject');
  await untilStarted();
  await expect.poll(() => early.isVisible().catch(() => false)).toBe(false);
  await expect
    .poll(system.notifications)
    .toEqual([expect.stringContaining('Reveal your secret: 10 PKT at stake')]);
  await app.answer('Reveal your secret', 'Reject');
  await expect(app.button('Reveal your secret')).toBeEnabled();
  await expect(app.page.getByRole('timer')).toHaveText(/^1[345]:\d\d$/);
  await app.review('table-declined');
  await app.button('Reveal your secret').click();
  await app.prompt('Reveal your secret');

  await app.inMain(({ app }) => app.quit());
  await system.answer(QUIT, 'Quit anyway');
  await expect.poll(() => app.isRunning).toBe(false);

  app = await launch();
  system = await System.around(app);
  await app.answer('Reveal your secret', 'Approve reveal');
  const prompt = await app.prompt('Reveal your secret');
  await prompt.getByLabel('Password').fill('not it');
  await prompt.getByRole('button', { name: 'Continue' }).click();
  await expect(prompt.getByText(/wrong password/i)).toBeVisible();
  await app.review('approve-password', prompt);

  await test.step('a game that ends behind a closed window leaves the wallet locked', async () => {
    await system.closeWindow();
    await system.answer(STILL_RUNNING, 'OK');
    await expect.poll(system.isWindowShown).toBe(false);
    await prompt.getByLabel('Password').fill(PASSWORD);
    await prompt.getByRole('checkbox').check();
    await prompt.getByRole('button', { name: 'Continue' }).click();
    await expect.poll(system.tray).toContain('Nothing is at stake');
    await system.chooseInTray('Open Hongbao');
    await expect(app.page.getByText('Its red packet is waiting to be opened')).toBeVisible();
    await expect(cardOf(app)).toContainText('Locked');
  });

  await app.goTo('History');
  await app.button(/Unopened/).click();
  await app.button('Open the red packet').click();
  await expect(app.page.getByRole('heading', { name: /You (won|lost)/ })).toBeVisible();

  await test.step('when the session ends, the guard makes a stake safe and the app goes', async () => {
    await app.takeSeat();
    await app.answer('Stake 10 PKT', 'Approve stake');
    await app.givePassword('Stake 10 PKT');
    await untilStarted();
    await expect(app.button('Put your secret on-chain')).toBeVisible();
    if (process.platform === 'win32') await system.announce('shutdown');
    else app.process.kill('SIGTERM');
    await expect.poll(() => app.process.exitCode).toBe(0);
  });
});
