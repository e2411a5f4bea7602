import { DEFAULT_PATH, PATH_SCHEMES } from '#shared/derivation-path';
import { shorten } from '#shared/text';
import { keyAt } from '#test/devices/device-model';
import { LedgerModel } from '#test/devices/ledger-model';
import { TrezorModel } from '#test/devices/trezor-model';
import { test as base, expect } from './support/app';
import { cardOf, dialogOf } from './support/keys';

const test = base.extend({
  /** Gives a model a port, and leaves it unplugged. */
  beside: async ({ launch }, use) => {
    const models = [];
    await use(async (model, flag) => {
      models.push(await model.serve());
      await model.unplug();
      return () => launch([flag, model.endpoint]);
    });
    for (const model of models) await model.unplug();
  },
});

const pinnedOf = (app) => app.page.getByRole('region', { name: 'Pinned accounts' });
const rowOf = (list, address) => list.getByRole('listitem').filter({ hasText: shorten(address) });
const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();
const instructionOf = (prompt) => prompt.getByRole('contentinfo').getByRole('status');
const titles = (model) => model.screens.splice(0).map(({ title }) => title);
const signedField = (prompt, label) =>
  prompt.locator('details .facts > div', { has: prompt.getByText(label, { exact: true }) });

async function openPacket(app) {
  await app.button('Open the red packet').click();
  await expect(app.page.getByRole('heading', { name: /You (won|lost)/ })).toBeVisible();
}

/** A game whose Stake is rejected on the device, then cut off there, and whose Reveal finds it gone. */
async function playThroughTrouble(app, model, { whenBack = async () => {} } = {}) {
  await app.takeSeat();
  model.rejectNext();
  await app.answer('Stake 10 PKT', 'Approve stake');
  await expect(dialogOf(app)).toContainText(/rejected on the (Ledger|Trezor)/);
  await expect.poll(() => app.electron.windows().length, { intervals: [100] }).toBe(1);

  await app.button('Continue').click();
  const shown = model.holdNext();
  await app.answer('Stake 10 PKT', 'Approve stake');
  const cutOff = await shown;
  await model.unplug();
  await expect(instructionOf(await app.prompt('Stake 10 PKT'))).toContainText(/^\s*Connect your/);
  await model.plug();
  await whenBack('Stake 10 PKT');

  const reveal = await app.prompt('Reveal your secret');
  expect(model.screens.at(-1)).not.toBe(cutOff);
  expect(model.screens.at(-1)).toEqual(cutOff);
  await model.unplug();
  await app.answer('Reveal your secret', 'Approve reveal');
  await expect(instructionOf(reveal)).toContainText(/^\s*Connect your/);
  await app.goTo('Devices');
  await press(pinnedOf(app), 'Unpin');
  await expect(app.page.getByRole('alert')).toContainText('This account is in a game');
  await app.button(/10 PKT table/).click();
  await model.plug();
  await whenBack('Reveal your secret');
  await openPacket(app);
}

test('someone with only a Ledger starts, plays through trouble, and finds it pinned next time', async ({
  beside,
}) => {
  const ledger = new LedgerModel({ rawMessages: true });
  const launch = await beside(ledger, '--ledger-tcp');
  let app = await launch();
  const dialog = dialogOf(app);
  const path = PATH_SCHEMES['ledger-live'].pathAt(6);
  const { address } = keyAt(path);

  await test.step('it appears by itself, and says what it needs', async () => {
    await app.button('Use a Ledger or a Trezor').click();
    await expect(dialog).toContainText('No device is connected');
    ledger.lock();
    await ledger.plug();
    await expect(dialog).toContainText('Unlock your Ledger with its PIN.');
    await expect(app.button('Choose an account')).toBeDisabled();
    await app.review('first-device');
    ledger.unlock();
    await app.button('Choose an account').click();
  });

  await test.step('an account is found, checked on the device and used', async () => {
    await expect(rowOf(dialog, keyAt(DEFAULT_PATH).address)).toContainText('0 PKT');
    await dialog.getByLabel('Ledger Live').check();
    await app.button('Next accounts').click();
    const row = rowOf(dialog, address);
    await expect(row).toContainText(path);
    await press(row, 'Show on device');
    await expect(row).toContainText('You confirmed this address');
    expect(ledger.screens.splice(0)).toMatchObject([{ fields: { Address: address } }]);
    await app.review('picker');
    await press(row, 'Use');
    await expect(cardOf(app)).toContainText(address);
    await app.getPlayMoney();
  });

  await test.step('a setting that is off is named before sitting down', async () => {
    await app.goTo('Play');
    await app.button('Take a seat: 10 PKT, fair rules').click();
    await expect(dialog).toContainText('open Settings and switch on “Blind signing” before you');
    await app.review('seat-advice');
    ledger.settings.blindSigning = true;
    await expect(dialog).not.toContainText('Blind signing');
  });

  await test.step('Permit, Stake and Reveal are confirmed on the device', async () => {
    await app.button('Continue').click();
    await app.answer('Allow a budget', 'Allow budget');
    await app.prompt('Stake 10 PKT');
    const shown = ledger.holdNext();
    await app.answer('Stake 10 PKT', 'Approve stake');
    const { fields } = await shown;
    expect(fields.amount).toBe('10000000000000000000');
    const prompt = await app.prompt('Stake 10 PKT');
    for (const name of ['amount', 'session', 'commitment'])
      await expect(signedField(prompt, name)).toContainText(fields[name]);
    ledger.approve();
    await app.answer('Reveal your secret', 'Approve reveal');
    await openPacket(app);
    expect(titles(ledger)).toEqual(['Permit', 'Stake', 'Reveal']);
  });

  await test.step('a rejection and two unplugs cost nothing', async () => {
    await playThroughTrouble(app, ledger);
    expect(titles(ledger)).toEqual(['Stake', 'Stake', 'Stake', 'Reveal']);
  });

  await test.step('once unpinned, the account is found again as a used one', async () => {
    await app.goTo('Devices');
    await app.button('Choose an account').click();
    await press(rowOf(dialog, keyAt(DEFAULT_PATH).address), 'Pin');
    await expect(rowOf(dialog, keyAt(DEFAULT_PATH).address)).toContainText('Pinned');
    await dialog.getByLabel('Custom path').check();
    const lookUp = async (text) => {
      await dialog.getByLabel('Derivation path').fill(text);
      await app.button('Look up').click();
    };
    await lookUp('m/44/x');
    await expect(dialog).toContainText('level 2 is not a number');
    await lookUp(' 44h/60h/6h/0/0');
    await expect(rowOf(dialog, address)).toContainText('1 ETH');
    await app.review('picker-custom');
    await press(rowOf(dialog, address), 'Unpin');
    await expect(rowOf(dialog, address)).not.toContainText('Pinned');

    await dialog.getByLabel('Find used').check();
    await app.button('Search and pin').click();
    await expect(dialog).toContainText('Found and pinned 1 used account.');
    await expect(rowOf(dialog, address)).toContainText('Pinned');
    await app.review('picker-used');
    await ledger.unplug();
    await expect(dialog).toContainText('It was disconnected');
  });

  await test.step('after a restart it is listed as disconnected until the device is back', async () => {
    await app.quit();
    app = await launch();
    await expect(cardOf(app)).toContainText(new RegExp(`${address}.*Disconnected`, 's'));
    await app.goTo('Devices');
    const row = rowOf(pinnedOf(app), address);
    await press(row, 'Show on device');
    const prompt = await app.prompt('Check an address');
    await expect(instructionOf(prompt)).toContainText('Connect your Ledger.');
    await ledger.plug();
    await expect(row).toContainText(/Unlocked.*You confirmed this address/s);
    if (process.platform === 'linux') {
      await app.page.getByText('If Linux will not let Hongbao open your device').click();
      await expect(app.page.getByText('sudo tee')).toContainText('ATTRS{idVendor}=="2c97"');
    }
    await app.review('devices');
  });
});

test('a Trezor One is unlocked by its PIN matrix, and plays with hashes to compare', async ({
  beside,
}) => {
  const trezor = new TrezorModel({ model: 'One', pin: '1739', passphraseProtection: true });
  const app = await (await beside(trezor, '--trezor-udp'))();
  const dialog = dialogOf(app);
  const { address } = keyAt(DEFAULT_PATH, { passphrase: 'red packet' });

  const enterPin = async (title, pin = trezor.pin) => {
    const prompt = await app.prompt(title);
    const keys = prompt.getByRole('group', { name: 'PIN pad' }).getByRole('button');
    await expect(keys).toHaveCount(9);
    for (const position of trezor.positionsOf(pin))
      await keys.nth('789456123'.indexOf(position)).click();
    await press(prompt, 'Unlock');
  };
  const enterPassphrase = async (title, passphrase = 'red packet') => {
    const prompt = await app.prompt(title);
    await prompt.getByLabel('Passphrase').fill(passphrase);
    await press(prompt, 'Continue');
  };

  await test.step('it appears by itself, and is unlocked in the approval window', async () => {
    await app.createAccount();
    await app.goTo('Devices');
    await expect(app.page.getByText('No device is connected')).toBeVisible();
    await trezor.plug();
    await app.button('Choose an account').click();
    await expect(dialog).toContainText('Unlock your Trezor with its PIN.');
    await app.review('picker-locked');
    await press(dialog, 'Unlock');
    await enterPin('Open your Trezor', '2');
    const prompt = await app.prompt('Open your Trezor');
    await expect(prompt.getByText('That PIN was wrong')).toBeVisible();
    await app.review('approve-pin', prompt);
    await enterPin('Open your Trezor');
    await enterPassphrase('Open your Trezor', '');
    await expect(rowOf(dialog, keyAt(DEFAULT_PATH).address)).toBeVisible();
  });

  await test.step('another passphrase lists another wallet', async () => {
    await app.button('Another passphrase').click();
    await enterPassphrase('Open your Trezor');
    await expect(rowOf(dialog, address)).toBeVisible();
    await expect(rowOf(dialog, keyAt(DEFAULT_PATH).address)).toHaveCount(0);
    await press(rowOf(dialog, address), 'Use');
    await expect(cardOf(app)).toContainText(address);
    await app.getPlayMoney();
  });

  await test.step('each request shows the two hashes that are on the device', async () => {
    await app.takeSeat();
    for (const [title, button] of [
      ['Allow a budget', 'Allow budget'],
      ['Stake 10 PKT', 'Approve stake'],
      ['Reveal your secret', 'Approve reveal'],
    ]) {
      const shown = trezor.holdNext();
      await app.answer(title, button);
      const { fields } = await shown;
      const prompt = await app.prompt(title);
      await expect(instructionOf(prompt)).toContainText('only two hashes');
      for (const name of ['Domain hash', 'Message hash']) {
        await expect(signedField(prompt, name).locator('dd')).toBeInViewport();
        await expect(signedField(prompt, name).locator('dd')).toHaveText(fields[name]);
      }
      if (button === 'Approve stake') await app.review('approve-hashes', prompt);
      trezor.approve();
    }
    await openPacket(app);
    expect(titles(trezor)).toHaveLength(3);
  });

  await test.step('a rejection and two unplugs cost nothing', async () => {
    const whenBack = async (title) => {
      await enterPin(title);
      await enterPassphrase(title);
    };
    await playThroughTrouble(app, trezor, { whenBack });
    expect(titles(trezor)).toHaveLength(4);
  });
});
