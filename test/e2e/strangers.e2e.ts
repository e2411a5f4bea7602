import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtFile } from '#electron/support/built-files';
import { formatInvite, parseInvite } from '#shared/game/invite';
import { ROOT_FLAGS } from '#test/support/chromium-flags';
import { startRogueHost } from '#test/support/world/rogue-host';
import { HOUR, STAKE, World, until } from '#test/support/world/world';
import { test as base, expect } from './support/app';

/** The app on a chain that is not its own practice network, with a funded account. */
const test = base.extend({
  scene: async ({ launch, scratch }, use) => {
    const world = await World.create();
    const network = {
      id: 'town',
      name: 'Town chain',
      chainId: '31337',
      confirmations: 1,
      playMoney: false,
      rpcUrl: world.node.url,
    };
    mkdirSync(join(scratch, 'data'));
    writeFileSync(
      join(scratch, 'data/networks.json'),
      JSON.stringify({ version: 1, selected: 'town', networks: [network] }),
    );
    const app = await launch();
    const user = await world.fund({ address: await app.createAccount() });
    await use({ world, app, user });
    await app.quit();
    await world.stop();
  },
});

/** As the system does it: by starting the app again with the link. */
async function clickLink(app, link) {
  const args = [builtFile('..'), ...ROOT_FLAGS, '--datadir', app.dataFolder, link];
  await once(spawn(process.env.HONGBAO_ELECTRON, args, { stdio: 'ignore' }), 'exit');
}

test('a clicked invite leads to a stalled game, which the wallet sees through to the bond', async ({
  scene: { world, app, user },
}) => {
  const { page } = app;
  const rogue = await startRogueHost(world);
  const link = formatInvite({ hostUrl: rogue.url, ...world.domain, provider: world.host.address });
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

  await app.takeSeat();
  await app.answer('Allow a budget', 'Allow budget');
  await app.answer('Stake 10 PKT', 'Approve stake');
  await rogue.receives('Stake');
  await rogue.start();
  rogue.say(rogue.ready(), ...rogue.puppetReveals);
  await app.answer('Reveal your secret', 'Approve reveal');
  await rogue.receives('Reveal');

  await world.passTime(HOUR / 2 + 1);
  await expect(page.getByText('This game has stalled')).toBeVisible();
  await app.review('table-stalled');
  await app.review('approve-on-chain', await app.prompt('Put your secret on-chain'));
  await app.answer('Put your secret on-chain', 'Put it on-chain');
  await expect(page.getByText('The host never acknowledged your Reveal.')).toBeVisible();

  await world.passTime(HOUR);
  await app.button('Close the game and pay out').click();
  await app.answer('Close the game', 'Close and pay out');
  await expect(page.getByRole('region', { name: 'Your result' })).toContainText(
    /\+10 PKT.*The host withheld its secret/,
  );
  await app.review('result-expired');
  expect(await world.gains(user)).toEqual([STAKE]);
});

test('hosting is switched on in the app, and goes on while the account is locked', async ({
  scene: { world, app, user },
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
  await page.evaluate((address) => window.wallet.lockAccount({ address }), user.address);
  const [{ game }] = await world.company(5, hostUrl);
  await world.expectSettled(expect, game.record.session);

  await app.button('Stop hosting').click();
  await expect(app.button('Start hosting')).toBeVisible();
  await until(() =>
    fetch(`${hostUrl.replace('ws', 'http')}health`).then(
      () => false,
      () => true,
    ),
  );
});
