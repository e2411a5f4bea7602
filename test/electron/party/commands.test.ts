import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe } from 'vitest';
import { Token } from '#electron/chain/contracts/token';
import { authenticate } from '#electron/chain/contracts/deployment';
import { ONE_PKT } from '#shared/amount';
import { DHT_NOTICE } from '#shared/party/invite-text';
import { startCli } from '#test/support/cli';
import { startDht } from '#test/support/dht';
import { party } from '#test/support/games';
import { test } from '#test/support/world/fixture';
import { until } from '#test/support/world/world';

let dht;
beforeAll(async () => void (dht = await startDht()));
afterAll(() => dht.stop());

/** A command on a data folder that has no account, and no password. */
function newcomer(world, name, args, options = {}) {
  const flags = ['--datadir', join(world.folder, name), '--bootstrap', dht.bootstrap, '--json'];
  const command = startCli([...flags, ...args], { input: '', ...options });
  world.defer(() => command.child.kill('SIGKILL') && command.done);
  return command;
}

async function printed({ output, child }) {
  await until(() => output.stdout.endsWith('\n') || child.exitCode !== null);
  if (output.stdout === '') throw new Error(output.stderr);
  return JSON.parse(output.stdout);
}

async function says({ output, child }, words) {
  await until(() => output.stderr.includes(words) || child.exitCode !== null).catch(() => {});
  if (!output.stderr.includes(words)) throw new Error(output.stderr);
}

describe.concurrent('hongbao party', () => {
  test('pays out for play money, from one link, through a host’s restart and a dropped connection', async ({
    world,
    expect,
  }) => {
    const hosting = ['party', '--practice', '--bots', '2', '--yes'];
    const host = newcomer(world, 'host', hosting);
    const { invite } = await printed(host);
    const quick = newcomer(world, 'quick', ['game', 'play', invite, '--yes']);
    const slow = newcomer(world, 'slow', ['game', 'play', invite, '--name', 'Slow'], {
      input: undefined,
    });
    slow.child.stdin.write('y\ny\n');
    await says(quick, 'Waiting for 1 more player to reveal');
    expect(quick.output.stderr.startsWith(DHT_NOTICE)).toBe(true);

    host.child.kill('SIGKILL');
    await host.done;
    const again = newcomer(world, 'host', hosting);
    expect((await printed(again)).invite).toBe(invite);
    // The guest's own connection drops too.
    const link = execFileSync('pgrep', ['-P', String(slow.child.pid)], { encoding: 'utf8' });
    process.kill(Number(link), 'SIGKILL');
    slow.child.stdin.write('y\n');

    const [first, second] = await Promise.all([quick, slow].map(printed));
    expect(first).toMatchObject({ outcome: 'settled', findings: [] });
    expect(second).toMatchObject({ session: first.session, payouts: first.payouts });
    expect((await again.done).status).toBe(0);
    expect(existsSync(join(world.folder, 'host/party/play-money'))).toBe(false);
  });

  test('says what a real network will cost, reuses its contracts, and gives back the rest', async ({
    world,
    expect,
  }) => {
    const where = ['--rpc', world.node.url, '--bootstrap', dht.bootstrap];
    const host = world.desk(await world.fund(party('hostess')));
    const guest = world.desk(party('guest'));
    const coinsOf = async (address) =>
      BigInt(await world.node.rpc('eth_getBalance', address, 'latest'));
    const before = await coinsOf(host.address);

    const declined = await host.start(['party', ...where], { yes: false, input: 'n\n' }).done;
    expect(declined.stderr).toMatch(/Host a party on[^]*You pay now +\d/);
    expect(declined.stderr).not.toMatch(/escrow|bond|allowance/i);
    expect(await coinsOf(host.address)).toBe(before);

    const first = host.start(['party', ...where, '--bots', '3']);
    const { invite, escrow, provider } = await printed(first);
    // The guest has no coin and no PKT: the welcome gift is all that it plays with.
    const playing = guest.start(['game', 'play', invite, ...where]);
    expect(await printed(playing)).toMatchObject({ outcome: 'settled', account: guest.address });
    expect(playing.output.stderr).toContain('guard puts your secret on-chain');
    expect((await first.done).status).toBe(0);

    await host.start(['party', ...where, '--take-back']).result();
    const pkt = new Token(world.node, (await authenticate(world.node, escrow)).token);
    const held = await Promise.all([host, guest].map(({ address }) => pkt.balanceOf(address)));
    expect(held[0] + held[1]).toBe(10n ** 9n * ONE_PKT);
    expect(await coinsOf(provider)).toBeLessThan(10n ** 14n);

    const second = host.start(['party', ...where, '--bots', '4']);
    expect(await printed(second)).toMatchObject({ escrow, provider });
    expect((await second.done).status).toBe(0);
    const [{ seed }] = JSON.parse(
      readFileSync(join(host.dataFolder, 'party/accounts.json'), 'utf8'),
    ).houses;
    expect(JSON.stringify([first.output, second.output])).not.toContain(seed.slice(2));
  });
});
