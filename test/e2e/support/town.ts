import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { World } from '#test/support/world/world';
import { test as base } from './app';
import { System } from './system';

/** The app on a chain that is not its own practice network, with a funded account. */
export const test = base.extend({
  scene: async ({ launch, scratch }, use) => {
    const world = await World.create();
    const node = await world.proxy();
    const network = {
      id: 'town',
      name: 'Town chain',
      chainId: '31337',
      confirmations: 1,
      playMoney: false,
      rpcUrl: node.url,
    };
    mkdirSync(join(scratch, 'data'));
    writeFileSync(
      join(scratch, 'data/networks.json'),
      JSON.stringify({ version: 1, selected: 'town', networks: [network] }),
    );
    const app = await launch();
    const user = await world.fund({ address: await app.createAccount() });
    await use({ world, node, app, system: await System.around(app), user });
    await app.quit();
    await world.stop();
  },
});
