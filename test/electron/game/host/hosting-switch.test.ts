import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { MaxUint256 } from 'ethers';
import { describe } from 'vitest';
import { HostingSwitch } from '#electron/game/host/hosting-switch';
import { createKeyServices } from '#electron/services/keys';
import { silentLog } from '#electron/support/log';
import { DEFAULT_TABLE_PLAN } from '#shared/game/hosting-defaults';
import { parseInvite } from '#shared/game/invite';
import { connectNode } from '#test/support/connect';
import { managerOf } from '#test/support/memory-keys';
import { funded, visit } from '#test/support/world/by-hand';
import { test } from '#test/support/world/fixture';

/** The app's switch, on a data folder that holds the host's key file. */
async function switchFor(world, { isApproved = true, rpc = world.node.url, ...options } = {}) {
  const { dataFolder, address } = world.desk(world.host);
  await world.allow(world.host, MaxUint256);
  const [chain, { manager }] = [await connectNode(rpc), createKeyServices({ dataFolder })];
  await manager.start();
  const prompt = {
    signal: new AbortController().signal,
    decide: async () => isApproved,
    askPassword: async () => ({ password: 'secret', keepUnlocked: false }),
    instruct() {},
    close() {},
  };
  const shared = { dataFolder, manager, outbox: world.outbox(address), log: silentLog };
  const hosting = new HostingSwitch({ ...shared, approver: { open: () => prompt }, ...options });
  world.defer(() => hosting.turnOff().then(() => (chain.close(), manager.stop())));
  const setup = {
    account: { address },
    escrow: world.domain.escrow,
    plan: DEFAULT_TABLE_PLAN,
    port: 0,
  };
  return { hosting, chain, dataFolder, manager, setup, turnOn: () => hosting.turnOn(chain, setup) };
}

describe.concurrent('hosting in the app', () => {
  test('does not start without a yes, or on a key that is no key file', async ({
    world,
    expect,
  }) => {
    const declined = await switchFor(world, { isApproved: false });
    await expect(declined.turnOn()).rejects.toThrow('Hosting was not approved.');
    expect(await declined.hosting.view(declined.chain)).toEqual({ running: null, setup: null });
    const { turnOn } = await switchFor(world, { manager: managerOf(world.host.key) });
    await expect(turnOn()).rejects.toThrow('its account must be a key file');
  });

  test('does not start on a node that could not follow its games', async ({ world, expect }) => {
    const node = await world.proxy();
    const { turnOn } = await switchFor(world, { rpc: node.url });
    const refusal = { error: { code: -32_601, message: 'the method does not exist' } };
    node.fault = ({ method }) => (/Logs|Receipt/.test(method) ? refusal : undefined);
    await expect(turnOn()).rejects.toThrow('cannot follow a game');
  });

  test('starts once, leaves the wallet locked, and needs no room for its set-up', async ({
    world,
    expect,
  }) => {
    const { turnOn, dataFolder, manager, setup } = await switchFor(world);
    mkdirSync(join(dataFolder, 'hosting.json'));
    await turnOn();
    expect(manager.find(setup.account).wallet.status().state).toBe('locked');
    await expect(turnOn()).rejects.toThrow('Hosting is already on.');
    await expect((await switchFor(world)).turnOn()).rejects.toThrow('already hosting');
  });

  test('warns of a game only while nothing hosts it, and finds its network', async ({
    world,
    expect,
  }) => {
    const { hosting, chain, turnOn, setup } = await switchFor(world);
    await turnOn();
    const { hostUrl } = parseInvite((await hosting.view(chain)).running.invite);
    await (await visit(world, hostUrl)).begin(await funded(world, 5));
    expect((await hosting.alarms()).unfinished).toEqual([]);
    await hosting.turnOff();

    const [{ host }] = (await hosting.alarms()).unfinished;
    const { network } = chain;
    const networks = [network, { ...network, id: 'another local chain' }];
    expect(await hosting.setupToResume(host, networks)).toEqual({ network, setup });
    await expect(hosting.setupToResume(host, [])).rejects.toThrow('Add that network');
  });
});
