import { join } from 'node:path';
import { PKT, formatAmount } from '#shared/amount';
import { DHT_NOTICE } from '#shared/party/invite-text';
import { startDht } from '#test/support/dht';
import { App, PASSWORD, test as base, expect } from './app';

export const MOST_CLICKS_TO_SIT = 8;
export const MOST_CLICKS_TO_REMATCH = 3;

/** Someone with an app of their own. Every click in any of its windows is counted. */
class Friend {
  clicks = 0;

  constructor(app, name) {
    Object.assign(this, { app, name, page: app.page });
  }

  async countClicks() {
    const context = this.app.electron.context();
    const listen = () =>
      globalThis.addEventListener('pointerdown', () => console.log('a click'), { capture: true });
    context.on('console', (message) => (this.clicks += Number(message.text() === 'a click')));
    await context.addInitScript(listen);
    await this.page.evaluate(listen);
  }

  region = (name) => this.page.getByRole('region', { name });
  seats = () => this.page.getByRole('list', { name: 'Seats' }).getByRole('listitem');

  /** In the dialog for hosting or joining, on a fresh install. The name has the focus already. */
  async introduce() {
    const dialog = this.page.getByRole('dialog');
    await expect(dialog).toContainText(DHT_NOTICE);
    await expect(dialog.getByLabel('Your name')).toBeFocused();
    await this.page.keyboard.insertText(this.name);
    for (const label of ['Password', 'Repeat password']) {
      await dialog.getByLabel(label, { exact: true }).click();
      await this.page.keyboard.insertText(PASSWORD);
    }
  }

  async copyInvite() {
    await this.app.button('Copy the link').click();
    await expect(this.app.button('Copied')).toBeVisible();
    return this.app.inMain(({ clipboard }) => clipboard.readText());
  }

  async addBots(count) {
    const group = this.page.getByRole('group', { name: 'Bots for empty seats' });
    for (let bots = 1; bots <= count; bots++) {
      await this.app.button('One bot more').click();
      await expect(group.getByRole('status')).toHaveText(String(bots));
    }
  }

  allowBudget = () => this.app.answer('Allow a budget', 'Allow budget');

  async stakeAndReveal() {
    await this.app.answer('Stake 10 PKT', 'Approve stake');
    await this.app.answer('Reveal your secret', 'Approve reveal');
  }

  /** Gives what the escrow's payout made of the stake, having seen the screen say the same. */
  async openPacket() {
    await expect(this.app.button('Open the red packet')).toBeVisible();
    await expect(this.region('The evening’s score')).toBeHidden();
    await this.app.button('Open the red packet').click();
    const { gameId } = await this.app.call('party');
    const { paid, seats, terms } = await this.app.call('game', gameId);
    const net = paid.payouts[seats.findIndex(({ isYou }) => isYou)] - terms.amount;
    await expect(this.region('Your result')).toContainText(formatAmount(net, PKT, 4));
    return net;
  }

  /** Someone's line in the score, as this friend sees it. */
  async expectScore({ name }, net) {
    const lines = this.region('The evening’s score').getByRole('listitem');
    const line = lines.filter({ has: this.page.locator('bdi').getByText(name, { exact: true }) });
    await expect(line).toContainText(formatAmount(net, PKT, 2));
  }
}

export async function rematch(friends) {
  const before = friends.map(({ clicks }) => clicks);
  for (const { app } of friends) await app.button('Rematch').click();
  await Promise.all(friends.map((friend) => friend.stakeAndReveal()));
  for (const [index, friend] of friends.entries()) {
    await expect(friend.app.button('Open the red packet')).toBeVisible();
    expect(friend.clicks - before[index]).toBe(MOST_CLICKS_TO_REMATCH);
  }
}

export const test = base.extend({
  /** A fresh install on this test's own DHT. Given a link, it is started as a click on that would. */
  arrive: async ({ scratch }, use) => {
    const dht = await startDht();
    const apps = [];
    await use(async (name, { link, env } = {}) => {
      const args = ['--bootstrap', dht.bootstrap, ...(link ? [link] : [])];
      apps.push(await App.launch(join(scratch, name), args, undefined, { env }));
      const friend = new Friend(apps.at(-1), name);
      await friend.countClicks();
      return friend;
    });
    for (const app of apps.toReversed()) await app.quit();
    await dht.stop();
  },
});
