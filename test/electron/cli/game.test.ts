import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getBytes } from 'ethers';
import { describe, expect, it } from 'vitest';
import { authenticate } from '#electron/chain/contracts/deployment';
import { Token } from '#electron/chain/contracts/token';
import { ONE_PKT } from '#shared/amount';
import { payoutsOf } from '#shared/game/settlement';
import { encodeTranscript } from '#shared/game/transcript';
import { runCli, startCli } from '#test/support/cli';
import { temporaryFolder } from '#test/support/folders';
import { honestGame, party } from '#test/support/games';
import { saveFile } from '#test/support/keys';
import { test } from '#test/support/world/fixture';
import { until } from '#test/support/world/world';

const processesUsing = (folder) =>
  execFileSync('ps', ['-axww', '-o', 'args='], { encoding: 'utf8' })
    .split('\n')
    .filter((line) => line.includes(folder));

describe('hongbao game play --practice', () => {
  it('plays with a throwaway account, and saves a transcript that the contract verifies', async () => {
    const folder = temporaryFolder();
    const [flags, file] = [['--datadir', folder, '--json'], join(folder, 'game.txt')];
    const played = await runCli([
      ...flags,
      'game',
      'play',
      '--practice',
      '--rules',
      'classic',
      '--yes',
      '--transcript',
      file,
    ]);
    expect(played.stderr).toContain('Classic rules can be beaten');
    expect(played.stderr).not.toContain('! The host');
    const { verdict, loser, payouts } = JSON.parse(played.stdout);
    expect([played.status, verdict]).toEqual([0, 'settled']);

    const verified = await runCli([...flags, 'game', 'verify', file, '--on-chain']);
    expect(JSON.parse(verified.stdout)).toMatchObject({
      verdict,
      loser,
      payouts,
      reason: null,
      index: null,
    });
    expect(processesUsing(folder)).toEqual([]);
  });

  it('signs nothing unless it is told yes', async () => {
    const play = ['--datadir', temporaryFolder(), 'game', 'play', '--practice'];
    expect(await runCli(play, { input: 'y\nno\n' })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('rejected, and nothing was signed'),
    });
    expect(await runCli(play)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('add --yes'),
    });
  });

  test('shares one chain between processes, leaves none behind after SIGKILL, and keeps its state', async ({
    world,
  }) => {
    const user = world.desk(party('user'));
    const first = user.start(['game', 'play', '--practice'], { yes: false, input: undefined });
    first.child.stdin.write('y\ny\n');
    await first.says('Approve reveal?');

    const guest = await user.start(['game', 'play', '--practice', '--throwaway']).result();
    expect(guest.outcome).toBe('settled');
    expect(await user.start(['game', 'resume']).result()).toEqual([]);
    expect(processesUsing(user.dataFolder).filter((line) => /^\S*anvil /.test(line))).toHaveLength(
      1,
    );

    await first.kill();
    await until(() => processesUsing(user.dataFolder).length === 0);
    const [{ id, outcome }] = await user.start(['game', 'resume']).result();
    expect(outcome).toBe('settled');
    expect(await user.start(['game', 'list']).result()).toMatchObject([
      { id, status: 'settled', account: user.address },
    ]);

    const file = join(world.folder, 'exported.txt');
    await user.start(['game', 'export', id, file]).result();
    expect(await user.start(['game', 'verify', file]).result()).toMatchObject({
      verdict: 'settled',
    });
  });

  it('stops the chain when interrupted', async () => {
    const folder = temporaryFolder();
    const { child, output, done } = startCli(['--datadir', folder, 'game', 'play', '--practice']);
    await until(() => output.stderr.includes('[y/N]'));
    child.kill('SIGINT');
    expect(await done).toMatchObject({ status: 1, stderr: expect.stringContaining('Interrupted') });
    expect(processesUsing(folder)).toEqual([]);
    expect(existsSync(join(folder, 'practice/chain.v1.json'))).toBe(true);
  });
});

describe('hongbao game verify', () => {
  const game = honestGame();
  const hex = encodeTranscript(game.domain, game.messages);
  async function verify(content) {
    const { status, stdout } = await runCli(['game', 'verify', saveFile(content), '--json']);
    return { status, ...JSON.parse(stdout) };
  }

  it('reads bytes and hex alike', async () => {
    const settled = {
      status: 0,
      verdict: 'settled',
      loser: game.settlement.loser,
      payouts: payoutsOf(game.settlement).map(String),
    };
    expect(await verify(getBytes(hex))).toMatchObject(settled);
    expect(await verify(Buffer.from(`\ufeff${hex.toUpperCase()}\r\n`, 'utf16le'))).toMatchObject(
      settled,
    );
  });

  it('exits with 1 for an invalid transcript, an empty file and one over the limit', async () => {
    const swapped = encodeTranscript(game.domain, [game.offer, game.reveals[0]]);
    expect(await verify(swapped)).toMatchObject({
      status: 1,
      verdict: 'invalid',
      reason: 'wrong-order',
      index: 1,
    });
    expect(await verify('')).toMatchObject({ status: 1, reason: 'malformed' });
    expect(await verify(Buffer.alloc(2 ** 21))).toMatchObject({ status: 1, reason: 'malformed' });
  });

  it('exits with 2 for wrong usage, and with one line for a missing file', async () => {
    expect((await runCli(['game', 'play'])).status).toBe(2);
    expect((await runCli(['game', 'play', '--practice', '--rules', 'rigged'])).status).toBe(2);
    expect(await runCli(['game', 'verify', 'missing.txt'])).toMatchObject({
      status: 1,
      stderr: 'hongbao: Could not read missing.txt: there is no such file or folder.\n',
    });
  });
});

describe.concurrent('on a network of one’s own', () => {
  function deploying(world) {
    const deployer = world.desk(world.host);
    const from = ['--from', deployer.address.toLowerCase()];
    return (...flags) => deployer.start(['deploy', '--rpc', world.node.url, ...from, ...flags]);
  }

  test('deploy makes the second escrow, and gives the deployer all the PKT', async ({
    world,
    expect,
  }) => {
    const printed = await deploying(world)().result();
    const { escrowVersion, ...addresses } = await authenticate(world.node, printed.escrow);
    expect([printed, escrowVersion]).toEqual([addresses, 2]);
    expect(await new Token(world.node, printed.token).balanceOf(world.host.address)).toBe(
      10n ** 9n * ONE_PKT,
    );
  });

  test('deploy makes the first escrow, and a second for its PKT', async ({ world, expect }) => {
    const deploy = deploying(world);
    const first = await deploy('--first-escrow').result();
    expect(await authenticate(world.node, first.escrow)).toEqual(first);

    const second = await deploy('--token', first.token.toLowerCase()).result();
    expect(second.token).toBe(first.token);
    expect(await authenticate(world.node, second.escrow)).toEqual({ ...second, escrowVersion: 2 });
  });

  test('deploy sends nothing for a token that is no PKT, or for two plans', async ({
    world,
    expect,
  }) => {
    const deploy = deploying(world);
    const nonce = () => world.node.rpc('eth_getTransactionCount', world.host.address, 'pending');
    const before = await nonce();
    const { token, escrow } = world.deployment;
    for (const [flags, status, words] of [
      [['--token', escrow], 1, `The token at ${escrow} is not Hongbao’s own`],
      [['--token', ''], 1, '--token is not an address'],
      [['--token', token, '--first-escrow'], 2, 'cannot be used with'],
    ]) {
      const stderr = expect.stringContaining(words);
      expect(await deploy(...flags).done).toMatchObject({ status, stderr });
    }
    expect(await nonce()).toBe(before);
  });

  test('an invite is played, verified there, and counted against the daily loss limit', async ({
    world,
    expect,
  }) => {
    const host = await world.serve();
    const user = world.desk(await world.fund(party('user')));
    await world.node.rpc('anvil_setBalance', user.address, '0x0');
    await world.node.rpc('anvil_setNextBlockBaseFeePerGas', '0x1');
    await world.node.rpc('evm_mine');
    expect(await user.start(['game', 'limit', '15']).result()).toEqual({
      limit: String(15n * ONE_PKT),
    });
    const file = join(world.folder, 'game.txt');
    const first = user.play(host.invite, { flags: ['--transcript', file] });
    await first.says('Waiting for players');
    expect(first.output.stderr).toContain('that putting your secret on-chain may cost');

    expect(await user.play(host.invite).done).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('daily loss limit of 15 PKT: 10 PKT is lost or in play'),
    });
    await world.node.rpc('anvil_setNextBlockBaseFeePerGas', '0x0');
    await world.company(4, host.url);
    const { net, payouts } = await first.result();
    const [{ amount, returned }] = JSON.parse(
      readFileSync(join(user.dataFolder, 'loss-limit.json'), 'utf8'),
    ).stakes;
    expect(BigInt(returned) - BigInt(amount)).toBe(BigInt(net));
    expect(
      await user.start(['game', 'verify', file, '--rpc', world.node.url]).result(),
    ).toMatchObject({ verdict: 'settled', payouts });
  });
});
