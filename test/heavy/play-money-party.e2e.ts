import { expect } from '#test/e2e/support/app';
import { MOST_CLICKS_TO_SIT, rematch, test } from '#test/e2e/support/party';

const GREETING = 'Happy New Year, everyone!';

test('two fresh installs play for play money from one link, and play again', async ({ arrive }) => {
  const host = await arrive('Mei');
  await host.app.button('Play with friends').click();
  await host.introduce();
  await host.page.getByLabel('Greeting').fill(GREETING);
  await host.app.review('party-host');
  await host.app.button('Start the party').click();
  const link = await host.copyInvite();
  await expect(host.region('Send your friends this link')).toContainText(link);
  await host.app.review('party-empty');

  const guest = await arrive('Jonas', { link });
  const both = [host, guest];
  await guest.introduce();
  await guest.app.review('party-join');
  await guest.app.button('Join the party').click();
  await expect(guest.page.getByText('You are at the door')).toBeVisible();
  await expect(host.region('At the door')).toContainText('Jonas');
  await host.app.button(/^Let in/).click();
  await host.addBots(3);
  await expect(guest.seats().filter({ hasText: 'Host’s bot' })).toHaveCount(3);
  await guest.app.review('party-gathering');

  for (const { app } of both) await app.button('I’m ready').click();
  await Promise.all(both.map((friend) => friend.allowBudget()));
  await Promise.all(both.map((friend) => friend.stakeAndReveal()));
  await expect(guest.app.button('Open the red packet')).toContainText(GREETING);
  expect(guest.clicks).toBeLessThanOrEqual(MOST_CLICKS_TO_SIT);
  const first = [await host.openPacket(), await guest.openPacket()];

  await rematch(both);
  for (const [index, friend] of both.entries()) {
    const net = first[index] + (await friend.openPacket());
    await host.expectScore(friend, net);
  }
  await guest.app.review('party-result');

  await host.app.button('End').click();
  await host.app.button('End the party').click();
  await expect(guest.page.getByText('The party is over')).toBeVisible();
});
