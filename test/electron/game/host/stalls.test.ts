import { describe } from 'vitest';
import { decodeEscrowCall } from '#electron/signing/escrow-call';
import { callsSent, funded, hostHere, looksAgain, secretOf } from '#test/support/world/by-hand';
import { BOTH_ESCROWS, onFirstEscrow, test } from '#test/support/world/fixture';
import { HOUR, STAKE, until } from '#test/support/world/world';

const FEE = STAKE / 100n;

/** A started game in which all but the last seat have revealed to the host. */
async function stall(world) {
  const node = await world.proxy();
  const host = await hostHere(world, { rpc: node.url, feeBps: 100 });
  const players = await funded(world, 5);
  const heard = [];
  host.lobby.tableChanged.subscribe((table) => heard.push(table.record));
  const session = await host.begin(players);
  for (const who of players.slice(0, 4)) await host.reveal(who, session);

  const onChain = () => world.onChain(session);
  const recorded = async () => (await onChain()).revealed.map(Boolean);
  const sent = () => callsSent(node).slice(1);
  const isOwnSecretOut = () =>
    JSON.stringify([node.requests, heard.map(({ transcript }) => transcript)]).includes(
      heard[0].secret.slice(2),
    );
  /** Moves the chain's clock, and resolves once the host has acted on that. */
  const reach = async (secondsAfterDeadline) => {
    const { deadline } = (await onChain()).game;
    await world.node.setNextBlockTime(deadline + BigInt(secondsAfterDeadline));
    await world.node.rpc('evm_mine');
    await looksAgain(node);
  };
  const ending = async () => (await until(async () => (await onChain()).ending)).kind;
  return { node, host, players, session, recorded, sent, isOwnSecretOut, reach, ending };
}

describe.concurrent('a stalled game on the second escrow', () => {
  test('keeps its result unknowable while a player can withhold, and pays the host its fee', async ({
    world,
    expect,
  }) => {
    const { players, session, recorded, sent, isOwnSecretOut, reach, ending } = await stall(world);
    expect(sent()).toEqual([]);
    await world.passTime(61);
    await until(async () => (await recorded())[3]);
    expect(sent()).toEqual([{ name: 'reveal', session, secretCount: 4 }]);

    await reach(0);
    expect(isOwnSecretOut()).toBe(false);
    await world.passTime(30);
    expect(await ending()).toBe('players-withheld');
    expect(isOwnSecretOut()).toBe(true);
    expect(sent().map(({ name }) => name)).toEqual(['reveal', 'reveal', 'expire']);
    expect(await world.gains(world.host, ...players)).toEqual([FEE, 0n, 0n, 0n, 0n, -STAKE]);
  });

  test('is not settled for a withholder who has waited to see the host’s secret', async ({
    world,
    expect,
  }) => {
    const { node, host, players, session, recorded, ending } = await stall(world);
    const { data } = world.escrow.expire((await world.onChain(session)).game);
    node.fault = ({ params }) =>
      params[0]?.data === data ? { error: { code: 3, message: 'execution reverted' } } : undefined;
    const before = (await world.node.latestBlock()).time;
    await world.passTime(HOUR + 30);
    await until(async () => (await recorded())[5]);
    // The clock that answers strangers is shared, and may be from a moment ago.
    host.lobby.context.now = async () => before;

    const { error } = await host.reveal(players[4], session);
    expect(error?.message).toBe('The time to reveal has passed.');
    node.fault = undefined;
    expect(await ending()).toBe('players-withheld');
  });

  test('is settled when the last secret goes on record in time', async ({ world, expect }) => {
    const { players, session } = await stall(world);
    await world.node.send(world.bank, world.escrow.record(session, [secretOf(players[4])]));
    await world.expectSettled(expect, session);
  });

  test('that the host cannot settle is still drawn, from the record', async ({ world, expect }) => {
    const { node, host, players, session, recorded } = await stall(world);
    node.fault = ({ params }) =>
      decodeEscrowCall(params[0]?.data ?? '0x')?.name === 'settle'
        ? { error: { code: 3, message: 'execution reverted' } }
        : undefined;
    await host.reveal(players[4], session);
    await world.passTime(61);
    await until(async () => (await recorded())[4]);
    await world.passTime(HOUR);
    await world.expectSettled(expect, session);
  });
});

onFirstEscrow.concurrent(
  'on the first escrow, the host records its own secret after a third of the window',
  async ({ world, expect }) => {
    const { players, recorded, sent, reach, ending } = await stall(world);
    await reach(-HOUR * 0.75);
    expect(sent()).toEqual([]);
    await world.passTime(HOUR / 4);
    await until(async () => (await recorded()).filter(Boolean).length === 5);
    await world.passTime(HOUR);
    expect(await ending()).toBe('players-withheld');
    const share = STAKE / 4n;
    const gains = [0n, share, share, share, share, -STAKE];
    expect(await world.gains(world.host, ...players)).toEqual(gains);
  },
);

describe.concurrent.each(BOTH_ESCROWS)('a host about to leave the %s escrow', (_, test) => {
  test('records every secret that it has, and keeps its bond', async ({ world, expect }) => {
    const { host, session, recorded } = await stall(world);
    await host.lobby.secureBonds();
    await host.stop();
    await expect.poll(recorded).toEqual([true, true, true, true, false, true]);

    await world.passTime(3 * HOUR);
    await world.node.send(world.bank, world.escrow.expire((await world.onChain(session)).game));
    expect((await world.gains(world.host))[0]).toBeGreaterThanOrEqual(0n);
  });
});
