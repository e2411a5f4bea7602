import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { JsonRpcProvider, hexlify, parseEther, parseUnits, verifyMessage } from 'ethers';
import { privateSession } from '#test/support/keyring';
import { PASSWORD, expect, test } from './support/app';
import { castSend, post } from './support/clients';

const BOB = '0xbBbBBBBbbBBBbbbBbbBbbbbBBbBbbbbBbBbbBBbB';
const RULES = `function ApproveSignData(request) {
  return request.messages[0].value.indexOf("bazonk") >= 0 ? "Approve" : "Reject";
}`;

test('other programs sign through the app', async ({ launch, scratch }) => {
  // A session bus with nothing on it, so that the real keychain is out of reach.
  const before = process.env.DBUS_SESSION_BUS_ADDRESS;
  process.env.DBUS_SESSION_BUS_ADDRESS = privateSession(scratch).DBUS_SESSION_BUS_ADDRESS;
  const app = await launch().finally(() => {
    if (before === undefined) delete process.env.DBUS_SESSION_BUS_ADDRESS;
    else process.env.DBUS_SESSION_BUS_ADDRESS = before;
  });
  const { page } = app;
  const address = await app.createAccount();
  await app.getPlayMoney();
  const region = (name) => page.getByRole('region', { name, exact: true });
  const press = (within, name) => within.getByRole('button', { name, exact: true }).click();
  const dialog = (name) => page.getByRole('dialog', { name });
  const card = region('Sign for other programs');
  const urlOf = (label) =>
    card.locator('.facts > div', { hasText: label }).locator('code').innerText();

  await test.step('it is off until switched on', async () => {
    await app.goTo('Signer');
    await expect(card).toContainText('Off');
    await press(card, 'Options');
    await page.getByLabel('Serve the Clef API over HTTP too').check();
    await page.getByLabel('Clef API port').fill('0');
    await page.getByLabel('Act as the node').check();
    await page.getByLabel('Wallet port').fill('0');
    await app.review('signer-options');
    await press(dialog('Signer options'), 'Save');
    await expect(card.locator('code')).toHaveCount(0);
    await press(card, 'Switch on');
  });
  const [clefUrl, walletUrl] = [await urlOf('Clef API, HTTP'), await urlOf('Wallet endpoint')];
  const provider = new JsonRpcProvider(walletUrl, undefined, {
    pollingInterval: 100,
    cacheTimeout: -1,
  });

  await test.step('ethers is shown an account, and its transaction is mined at the fees that were set', async () => {
    const sending = provider
      .getSigner()
      .then((signer) => signer.sendTransaction({ to: BOB, value: parseEther('0.25') }));
    await app.review('signer-listing', await app.prompt('Show your accounts'));
    await app.answer('Show your accounts', 'Show');
    const prompt = await app.prompt('Approve a transaction');
    await press(prompt, 'Change fees');
    await prompt.getByLabel('Most per gas').fill('50');
    await prompt.getByLabel('Tip per gas').fill('1,5');
    await app.review('signer-fees', prompt);
    await press(prompt, 'Use these fees');
    await expect(prompt.locator('footer')).toContainText('0.00105 ETH');
    await press(prompt, 'Approve');
    const sent = await sending;
    expect([sent.maxFeePerGas, sent.maxPriorityFeePerGas]).toEqual([
      parseUnits('50', 9),
      parseUnits('1.5', 9),
    ]);
    expect((await sent.wait()).status).toBe(1);
  });

  await test.step('cast send --unlocked is mined', async () => {
    const call = [
      BOB,
      'approve(address,uint256)',
      address,
      String(2n ** 256n - 1n),
      '--value',
      '1',
    ];
    const sending = castSend(walletUrl, address, call, scratch);
    const prompt = await app.prompt('Approve a transaction');
    await expect(prompt.getByRole('main')).toContainText('unlimited allowance');
    await app.review('signer-transaction', prompt);
    await press(prompt, 'Approve');
    expect(await sending).toMatchObject({ status: '0x1' });
    expect(await provider.getBalance(BOB)).toBe(parseEther('0.25') + 1n);
    provider.destroy();
  });

  const signText = (text, options) =>
    post(clefUrl, 'account_signData', ['text/plain', address, hexlify(Buffer.from(text))], options);

  await test.step('a request shows its caller’s text harmlessly, and goes when the caller does', async () => {
    const hangUp = new AbortController();
    const asking = signText('pay \u202eevil', {
      signal: hangUp.signal,
      userAgent: 'Trusty\t\x85bank',
    });
    const prompt = await app.prompt('Sign a message');
    await expect(prompt.getByRole('region', { name: 'Who asks' })).toContainText(
      /Unverified.*Trusty\\u0009\\u0085bank/,
    );
    await expect(prompt.getByRole('main')).toContainText('pay \\u202eevil');
    hangUp.abort();
    await expect(asking).rejects.toThrow();
    await expect.poll(() => prompt.isClosed()).toBe(true);
  });

  const rulesFile = join(scratch, 'rules.js');
  await test.step('rules decide once attested, with the password in the vault', async () => {
    writeFileSync(rulesFile, RULES);
    await app.chooseFile(rulesFile);
    await press(region('Rules'), 'Choose file');
    await press(dialog('Rules file'), 'Create the vault to attest');
    await page.getByLabel('Vault password', { exact: true }).fill('a vault password');
    await page.getByLabel('Repeat vault password').fill('a vault password');
    await app.review('signer-vault');
    await press(dialog('Create the vault'), 'Create');
    await expect(dialog('Create the vault')).toBeHidden();
    await app.review('signer-rules');
    await press(dialog('Rules file'), 'Attest and switch on');
    await app.answer('Let these rules answer for you', 'Attest');

    await press(region('Remembered passwords'), 'Remember a password');
    await page.getByLabel('Its password').fill(PASSWORD);
    if (process.platform === 'linux') {
      await press(dialog('Remember a password'), 'Remember');
      await expect(page.getByRole('alert')).toContainText('no keychain');
    }
    await app.review('signer-remember');
    await page.getByRole('radio', { name: 'In the vault' }).check();
    await press(dialog('Remember a password'), 'Remember');
    await expect(dialog('Remember a password')).toBeHidden();
    await page.evaluate((address) => window.wallet.lockAccount({ address }), address);

    expect(verifyMessage('bazonk', (await signText('bazonk')).result)).toBe(address);
    expect((await signText('bonk')).error.message).toBe('request denied');
    await page.getByRole('heading', { level: 1 }).scrollIntoViewIfNeeded();
    await app.review('signer');
  });

  await test.step('switched off, they leave requests to the user', async () => {
    await press(region('Rules'), 'Switch off');
    await expect(region('Rules')).toContainText('attest them');
    const asking = signText('bazonk');
    await app.answer('Sign a message', 'Reject');
    expect((await asking).error.message).toBe('request denied');
  });

  await test.step('the audit log says who decided, and shows an edit', async () => {
    const log = region('Audit log');
    for (const words of ['Rejected by you', 'Withdrawn when the caller hung up'])
      await expect(log).toContainText(words);
    await press(log, 'Check the log');
    await expect(log).toContainText('The log is whole');
    await log.getByRole('button', { name: 'Signed by a rule' }).click();
    await expect(dialog('account_signData')).toContainText('with the password in the vault');
    await app.review('signer-entry');
    await page.keyboard.press('Escape');

    const path = join(app.dataFolder, 'audit.log');
    writeFileSync(path, readFileSync(path, 'utf8').replace('250000000000000000', '250'));
    await press(log, 'Check the log');
    await expect(log.getByRole('alert')).toContainText('it was changed');
    await log.getByRole('list').scrollIntoViewIfNeeded();
    await app.review('signer-audit');

    await press(card, 'Switch off');
    await expect(card.locator('code')).toHaveCount(0);
    await expect(post(clefUrl, 'account_version', [])).rejects.toThrow();
  });
});
