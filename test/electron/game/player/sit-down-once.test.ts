import { describe, vi } from 'vitest';
import { party, signAs } from '#test/support/games';
import { onFirstEscrow, test } from '#test/support/world/fixture';
import { startRogueHost } from '#test/support/world/rogue-host';
import { until } from '#test/support/world/world';

async function seated(world, { answers = [], confirmations = 1 } = {}) {
  const rogue = await startRogueHost(world);
  const asked = [];
  const approves = ({ data }) => {
    if (!data) return true;
    asked.push(data);
    return data.primaryType !== 'Reveal' || (answers.shift() ?? true);
  };
  const game = await (await world.player('user', rogue.url, { approves, confirmations })).sit();
  await rogue.receives('Stake');
  return { rogue, game, asked, kinds: () => asked.map(({ primaryType }) => primaryType) };
}

describe.concurrent('sitting down', () => {
  test('asks for the Reveal at once, and holds it until the start is confirmed', async ({
    world,
    expect,
  }) => {
    const { rogue, game, kinds } = await seated(world, { confirmations: 3 });
    await until(() => game.record.play.reveal);
    expect(kinds()).toEqual(['Permit', 'Stake', 'Reveal']);

    await rogue.start();
    rogue.say(rogue.ready(), ...rogue.puppetReveals);
    await until(() => game.view().phase === 'confirming');
    await expect(game.act('reveal-on-chain')).rejects.toThrow('cannot be done');
    // One more look, by when a Reveal that was let out would have arrived.
    await world.node.rpc('evm_mine');
    await new Promise((resolve) => game.changed.subscribe(resolve));
    expect(rogue.received.Reveal).toBeUndefined();

    await world.node.rpc('evm_mine');
    await rogue.receives('Reveal');
    expect(kinds()).toHaveLength(3);
  });

  test('asks again at the start if the Reveal was declined', async ({ world, expect }) => {
    const { rogue, game, kinds } = await seated(world, { answers: [false] });
    await until(() => kinds().length === 3 && !game.view().asking);
    expect(game.view().declined).toBe(false);

    await rogue.start();
    await rogue.receives('Reveal');
    expect(kinds()).toEqual(['Permit', 'Stake', 'Reveal', 'Reveal']);
  });

  onFirstEscrow(
    'is not taken for safe when a seat that copied its commitment is recorded',
    async ({ world, expect }) => {
      const { rogue, game } = await seated(world);
      const { fields } = rogue.received.Stake;
      rogue.stakes[0] = signAs(party('puppet 0'), world.domain, 'Stake', fields);
      await rogue.start();
      const { secret } = (await rogue.receives('Reveal')).fields;
      const started = (await world.onChain(rogue.session)).game;
      await world.node.send(world.host.address, world.escrow.reveal(started, 0, secret));
      await until(() => game.view().seats[0].revealed);
      expect(game.view()).toMatchObject({ isSafeToLeave: false, canRecord: true });
    },
  );

  test('sends no Stake whose secret could not be stored', async ({ world, expect }) => {
    const rogue = await startRogueHost(world);
    const { sit, player } = await world.player('user', rogue.url);
    vi.spyOn(player.tools.store, 'save').mockRejectedValue(new Error('The disk is full.'));
    await expect(sit()).rejects.toThrow('The disk is full.');
    expect([player.liveGames, rogue.received]).toEqual([[], {}]);
  });

  test('keeps the reason for a refused Stake on screen', async ({ world, expect }) => {
    const tap = await world.wiretap((await startRogueHost(world)).url);
    const error = { code: 'provider-refused', message: 'Not today.' };
    tap.onRequest = (request, pass, answer) =>
      request.method === 'submit' ? answer({ id: request.id, error }) : pass();
    const game = await (await world.player('user', tap.url)).sit();
    await until(() => game.view().phase === 'lapsing');
    // The link forgets a trouble at its next step, which this brings about.
    const asked = tap.requests.length;
    tap.cut();
    await until(() => tap.requests.length > asked);
    await new Promise((resolve) => game.changed.subscribe(resolve));
    expect(game.view().problem).toContain('Not today.');
  });

  test('signs a Permit that lapses with the Offer', async ({ world, expect }) => {
    const { rogue } = await seated(world);
    expect(BigInt(rogue.received.Stake.permit.deadline)).toBe(rogue.messages[0].fields.startBy);
  });

  test('is safe to leave only once the secret’s recording is confirmed', async ({
    world,
    expect,
  }) => {
    const { rogue, game } = await seated(world, { confirmations: 2 });
    await rogue.start();
    await world.node.rpc('evm_mine');
    await rogue.receives('Reveal');
    rogue.say(rogue.ready(), rogue.received.Reveal);
    expect(game.view()).toMatchObject({ isSafeToLeave: false, canRecord: true });

    await game.act('reveal-on-chain');
    await until(() => !game.view().canRecord);
    expect(game.view().isSafeToLeave).toBe(false);
    await world.node.rpc('evm_mine');
    await until(() => game.view().isSafeToLeave);
  });
});
