import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toQuantity } from 'ethers';
import { describe } from 'vitest';
import { FINDING_TEXT, FIRST_ESCROW_CAUTION } from '#shared/game/wording';
import { shorten } from '#shared/text';
import { party } from '#test/support/games';
import { startRogueHost } from '#test/support/world/rogue-host';
import { heldReveal, revealed, staked } from '#test/support/world/scenes';
import { onFirstEscrow, test } from '#test/support/world/fixture';
import { HOUR, STAKE, until } from '#test/support/world/world';

describe.concurrent('against a cheating host, the wallet', () => {
  test('shows the escrow’s payouts and not the announced ones', async ({ world, expect }) => {
    const { rogue, user, wallet } = await revealed(world);
    rogue.say(
      rogue.received.Reveal,
      rogue.settleMessage((payouts) => payouts.with(4, 99n * STAKE)),
    );
    await wallet.says(FINDING_TEXT['wrong-payout']);
    await rogue.settle();

    const [gain] = await world.gains(user);
    expect(await wallet.result()).toMatchObject({
      outcome: 'settled',
      verdict: 'invalid',
      findings: ['wrong-payout'],
      net: String(gain),
    });
    await world.expectSettled(expect, rogue.session);
  });

  test('keeps its secret when a start is claimed that did not happen', async ({
    world,
    expect,
  }) => {
    const node = await world.proxy();
    const { rogue, user, wallet } = await staked(world, { rpc: node.url });
    const play = await heldReveal(user);
    rogue.say(rogue.ready(), ...rogue.puppetReveals);
    await wallet.says('the chain shows no start');
    await world.passTime(700);

    expect(await wallet.result()).toMatchObject({
      outcome: 'never-started',
      findings: ['false-start'],
      net: '0',
    });
    expect(rogue.received.Reveal).toBeUndefined();
    expect(JSON.stringify([node.requests, wallet.output])).not.toContain(play.secret.slice(2));
    expect(await world.gains(user)).toEqual([0n]);
  });

  test('goes by the chain’s seats when others are announced', async ({ world, expect }) => {
    const { rogue, wallet } = await staked(world);
    await rogue.start();
    rogue.say(rogue.ready(rogue.messages.slice(1).reverse()));
    await rogue.receives('Reveal');
    await rogue.settle();

    expect(await wallet.result()).toMatchObject({
      outcome: 'settled',
      seat: 4,
      findings: ['swapped-seats'],
    });
    await world.expectSettled(expect, rogue.session);
  });

  test('keeps watching after a Cancel, and plays if the table starts anyway', async ({
    world,
    expect,
  }) => {
    const { rogue, wallet } = await staked(world);
    rogue.say(rogue.cancel);
    await wallet.says('This table is off');
    await rogue.start();
    await rogue.receives('Reveal');
    await rogue.settle();

    expect(await wallet.result()).toMatchObject({
      outcome: 'settled',
      findings: ['started-after-cancel'],
    });
    await world.expectSettled(expect, rogue.session);
  });

  test('puts a dropped Reveal on-chain after two minutes, and settles the game itself', async ({
    world,
    expect,
  }) => {
    const { rogue, wallet } = await revealed(world);
    await rogue.revealAllButWallet();
    await world.passTime(121);

    expect(await wallet.result()).toMatchObject({
      outcome: 'settled',
      findings: ['dropped-reveal'],
    });
    expect(wallet.output.stderr).toContain('Put your secret on-chain');
    expect(wallet.output.stderr).not.toContain(rogue.received.Reveal.fields.secret.slice(2));
    await world.expectSettled(expect, rogue.session);
  });

  test('outbids its own on-chain reveal when fees have left that behind', async ({
    world,
    expect,
  }) => {
    const { rogue, user, wallet } = await revealed(world);
    await rogue.revealAllButWallet();
    await world.node.rpc('evm_setAutomine', false);
    await world.passTime(121);
    await until(async () => Number((await world.node.rpc('txpool_status')).pending) === 1);
    await wallet.kill();

    const resumed = user.start(['game', 'resume']);
    await until(async () => {
      await world.node.rpc('anvil_setNextBlockBaseFeePerGas', toQuantity(500n * 10n ** 9n));
      await world.node.rpc('evm_mine');
      return (await world.onChain(rogue.session)).ending;
    });
    expect(await resumed.result()).toMatchObject([{ outcome: 'settled' }]);
    await world.expectSettled(expect, rogue.session);
  });

  test('collects a stake from the bond once the host’s own deadline has passed', async ({
    world,
    expect,
  }) => {
    const { rogue, user, wallet } = await revealed(world);
    rogue.say(rogue.received.Reveal);
    await world.passTime(HOUR + 1);
    await wallet.says('The host must now show its secret');
    await world.passTime(HOUR);

    expect(await wallet.result()).toMatchObject({
      outcome: 'provider-withheld',
      net: String(STAKE),
    });
    expect(await world.gains(user, world.host)).toEqual([STAKE, -5n * STAKE]);
  });

  onFirstEscrow(
    'cautions against the first escrow, and collects from its bond',
    async ({ world, expect }) => {
      const { user, wallet } = await revealed(world);
      expect(wallet.output.stderr).toContain(FIRST_ESCROW_CAUTION);
      await world.passTime(HOUR + 1);

      expect(await wallet.result()).toMatchObject({
        outcome: 'provider-withheld',
        net: String(STAKE),
      });
      expect(await world.gains(user, world.host)).toEqual([STAKE, -5n * STAKE]);
    },
  );

  test('names a host that sat on its Reveal while it was away, then and at the next table', async ({
    world,
    expect,
  }) => {
    const { rogue, user, wallet } = await revealed(world);
    rogue.say(rogue.received.Reveal);
    await wallet.says('Your stake is not safe until it settles');
    await wallet.kill();
    await rogue.revealAllButWallet();
    await world.passTime(HOUR + 1);

    const resumed = user.start(['game', 'resume']);
    expect(await resumed.result()).toMatchObject([
      { outcome: 'players-withheld', findings: ['sat-on-reveal'], net: String(-STAKE) },
    ]);
    // The host gains only its fee by it.
    expect(await world.gains(world.host)).toEqual([STAKE / 100n]);

    const next = await startRogueHost(world, { seed: 'next' });
    await user
      .play(next.url)
      .says(`this host (${shorten(world.host.address)}) acknowledged a Reveal`);
  });

  test('does not name a host that got the Reveal only after the deadline', async ({
    world,
    expect,
  }) => {
    const { rogue, user, wallet } = await staked(world);
    await heldReveal(user);
    await wallet.kill();
    await rogue.start();
    await world.passTime(HOUR + 1);

    const resumed = user.start(['game', 'resume']);
    rogue.say(rogue.ready(), await rogue.receives('Reveal'));
    await rogue.revealOwn();
    expect(await resumed.result()).toMatchObject([{ outcome: 'players-withheld', findings: [] }]);
  });

  test('signs nothing for a stored game whose contracts are not the node’s', async ({
    world,
    expect,
  }) => {
    const { rogue, user, wallet } = await revealed(world);
    await wallet.kill();
    const [game] = user.liveGames();
    game.play.deployment.token = party('another token').address;
    writeFileSync(join(user.dataFolder, `games/live/${game.id}.json`), JSON.stringify(game));
    await world.passTime(121);

    await user.start(['game', 'resume']).says('This game names other contracts');
    expect((await world.onChain(rogue.session)).revealed.filter(Boolean)).toEqual([]);
  });

  test('keeps the first story when the host rewrites its transcript', async ({ world, expect }) => {
    const { rogue, wallet } = await revealed(world);
    rogue.messages.splice(1, 2, rogue.messages[2], rogue.messages[1]);
    rogue.say();
    await wallet.says(FINDING_TEXT['rewrote-transcript']);
    await rogue.settle();

    expect(await wallet.result()).toMatchObject({
      outcome: 'settled',
      findings: ['rewrote-transcript'],
    });
  });

  test('signs nothing for a look-alike escrow', async ({ world, expect }) => {
    const escrow = party('look-alike').address;
    await world.node.rpc('anvil_setCode', escrow, await world.node.code(world.deployment.escrow));
    const rogue = await startRogueHost(world, { domain: { ...world.domain, escrow } });
    const user = world.desk(await world.fund(party('user')));

    const { status, stderr } = await user.play(rogue.url).done;
    expect([status, stderr]).toEqual([
      1,
      `hongbao: The escrow at ${escrow} is not Hongbao’s own contract. Do not play there.\n`,
    ]);
    expect(rogue.received).toEqual({});
  });

  test.for([
    ['leaves only 10 minutes to reveal', { revealWindow: 600n }],
    ['waiting for more than an hour', { startBy: 4_000_000_000n }],
    ['lock your stake for 30 days', { revealWindow: 30n * 86_400n }],
    ['of another host, escrow or chain', { provider: party('someone else') }],
  ])('refuses a table: %s', async ([words, offer], { world, expect }) => {
    const rogue = await startRogueHost(world, offer);
    const { status, stderr } = await world.desk(await world.fund(party('user'))).play(rogue.url)
      .done;
    expect([status, stderr]).toEqual([1, expect.stringContaining(words)]);
    expect(rogue.received).toEqual({});
  });

  test('reveals nothing for a start that a reorganisation undoes before its confirmations', async ({
    world,
    expect,
  }) => {
    const { rogue, user, wallet } = await staked(world, { flags: ['--confirmations', '3'] });
    await heldReveal(user);
    const beforeStart = await world.node.rpc('evm_snapshot');
    await rogue.start();
    await world.node.rpc('evm_mine');
    rogue.say(rogue.ready(), ...rogue.puppetReveals);
    await wallet.says('Waiting for its confirmations');

    await world.node.rpc('evm_revert', beforeStart);
    await world.node.rpc('anvil_mine', 5);
    const toldSoFar = wallet.output.stderr.length;
    await until(() =>
      wallet.output.stderr.slice(toldSoFar).includes('Waiting for the host to start'),
    );
    expect(rogue.received.Reveal).toBeUndefined();
    expect(await world.gains(user)).toEqual([0n]);

    await rogue.start();
    await world.node.rpc('anvil_mine', 2);
    await rogue.receives('Reveal');
    await rogue.settle();
    await world.node.rpc('anvil_mine', 2);
    expect(await wallet.result()).toMatchObject({ outcome: 'settled' });
    await world.expectSettled(expect, rogue.session);
  });
});
