import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Wallet, encryptKeystoreJsonSync, id } from 'ethers';
import { PASSWORD, expect, test } from './support/app';

test('geth’s key folder is offered at the first run, used in place, and left again', async ({
  launch,
  scratch,
}) => {
  const folder = join(scratch, '.ethereum', 'keystore');
  const key = new Wallet(id('a key of geth’s'));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'key'), encryptKeystoreJsonSync(key, PASSWORD, { scrypt: { N: 16 } }));

  const app = await launch([], undefined, scratch);
  await expect(app.page.getByText('geth has 1 key file in')).toContainText(folder);
  await app.review('geth-folder-offer');
  await app.button('Use this folder').click();
  await expect(app.page.getByRole('region', { name: 'Current account' })).toContainText(
    key.address,
  );

  await app.goTo('Settings');
  await app.button('Go back to Hongbao’s folder').scrollIntoViewIfNeeded();
  await app.review('geth-folder-settings');
  await app.button('Go back to Hongbao’s folder').click();
  await expect(app.button('Use this folder')).toBeVisible();
  expect(readdirSync(folder)).toEqual(['key']);
});
