import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cheapKeyFile } from '#test/support/key-files';
import { PASSWORD, expect, test } from './support/app';
import { cardOf } from './support/keys';

test('geth’s key folder is offered at the first run, used in place, and left again', async ({
  launch,
  scratch,
}) => {
  const folder = join(scratch, '.ethereum', 'keystore');
  const key = cheapKeyFile(PASSWORD);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'key'), key.text);

  const app = await launch([], undefined, scratch);
  await expect(app.page.getByText('geth has 1 key file in')).toContainText(folder);
  await app.review('geth-folder-offer');
  await app.button('Use this folder').click();
  await expect(cardOf(app)).toContainText(key.address);

  await app.goTo('Settings');
  await app.button('Go back to Hongbao’s folder').scrollIntoViewIfNeeded();
  await app.review('geth-folder-settings');
  await app.button('Go back to Hongbao’s folder').click();
  await expect(app.button('Use this folder')).toBeVisible();
  expect(readdirSync(folder)).toEqual(['key']);
});
