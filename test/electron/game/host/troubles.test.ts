import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe } from 'vitest';
import { funded, healthOf, hostHere, visit } from '#test/support/world/by-hand';
import { test } from '#test/support/world/fixture';
import { HOUR, until } from '#test/support/world/world';

/** `hongbao serve`, on a disk that the test can fill. */
async function serveOnSmallDisk(world) {
  const flag = join(world.folder, 'full');
  const host = await world.serve({
    env: { FAULT: 'full', FAULT_WHILE: flag },
    nodeArgs: ['--require', resolve('test/support/file-faults.cjs')],
  });
  const disk = { fill: () => writeFileSync(flag, ''), free: () => rmSync(flag) };
  const isHealth = (status) => until(async () => (await healthOf(host)).status === status);
  return { ...host, ...(await visit(world, host.url)), disk, isHealth };
}

describe.concurrent('a host', () => {
  test('goes on signing while its key file is away', async ({ world, expect }) => {
    const host = await world.serve();
    const keys = join(world.folder, world.host.address, 'keystore');
    renameSync(join(keys, 'key'), join(world.folder, 'key'));
    const players = await funded(world, 5);
    // Longer than a key folder takes to notice.
    await sleep(1000);

    const { begin, reveal } = await visit(world, host.url);
    const session = await begin(players);
    for (const who of players) await reveal(who, session);
    await world.expectSettled(expect, session);
  });

  test('with a full disk says so, takes no Stake, and recovers', async ({ world, expect }) => {
    const host = await serveOnSmallDisk(world);
    const [players, session] = [await funded(world, 1), await host.firstTable()];
    host.disk.fill();
    await host.isHealth('disk-failing');
    expect((await healthOf(host)).code).toBe(503);
    await expect(host.seat(players, session)).rejects.toThrow(/^The host cannot do that just now/);
    expect((await host.read(session)).stakes.size).toBe(0);

    host.disk.free();
    await host.isHealth('ok');
    await host.seat(players, session);
    expect((await host.read(session)).stakes.size).toBe(1);
  });

  test('with a full disk still saves its bond', async ({ world, expect }) => {
    const host = await serveOnSmallDisk(world);
    const players = await funded(world, 5);
    const session = await host.firstTable();
    await world.node.rpc('evm_setAutomine', false);
    await host.seat(players, session);
    await until(async () => Number((await world.node.rpc('txpool_status')).pending) > 0);
    host.disk.fill();
    await world.node.rpc('evm_mine');
    await world.node.rpc('evm_setAutomine', true);
    await host.says('message-not-stored');

    await world.passTime(HOUR + 30);
    await until(async () => (await world.onChain(session)).ending);
    expect((await world.gains(world.host))[0]).toBeGreaterThanOrEqual(0n);
    host.disk.free();
    await host.says('table-finished');
    await host.isHealth('ok');
  });

  test('whose calls are refused waits between tries, tells its owner, and recovers', async ({
    world,
    expect,
  }) => {
    const node = await world.proxy();
    const host = await hostHere(world, { rpc: node.url });
    const session = await host.begin(await funded(world, 5));
    const refusal = { error: { code: -32_000, message: 'txpool is full' } };
    node.fault = ({ method }) => (method === 'eth_sendRawTransaction' ? refusal : undefined);
    // A host that is leaving has no time to wait, and hears that its bond is not safe.
    for (let tries = 0; tries < 2; tries++)
      await expect(host.lobby.secureBonds()).rejects.toThrow(/^The node refused: txpool is full/);

    await world.passTime(HOUR + 30);
    await until(() => host.events.some(({ message }) => message?.includes('will be tried again')));
    const { problems } = await host.health();
    expect(problems).toEqual([expect.stringContaining('txpool is full')]);
    const told = await healthOf(host);
    expect(told).toMatchObject({ code: 503, status: 'table-stuck' });
    expect(JSON.stringify(told)).not.toContain('txpool');

    node.fault = undefined;
    await host.logs('table-finished');
    expect((await world.onChain(session)).ending.kind).toBe('players-withheld');
    expect((await healthOf(host)).code).toBe(200);
  });
});
