import { ZeroHash, id } from 'ethers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { PROVIDER_SEAT, hashOfGame } from '#electron/chain/contracts/escrow';
import { MAX_RECORDED_SECRETS } from '#electron/chain/contracts/second-escrow';
import { commitmentTo } from '#shared/game/settlement';
import { startBareChain } from '#test/support/bare-chain';
import { STRANGER, openTables, refusalOf } from './escrow-fixture';

let chain, escrow, second, running, eventsOf;
beforeAll(async () => {
  chain = await startBareChain();
  ({ escrow, second, running, eventsOf } = await openTables(chain));
});
afterAll(() => chain.stop());

const record = (session, secrets) => chain.send(STRANGER, second.record(session, secrets));

describe('recording secrets', () => {
  it('logs each once, whichever way and however often it comes', async () => {
    const table = await running();
    const { session, allSecrets } = table;
    const recorded = (seat, late) => ['Recorded', session, allSecrets[seat], late];
    const logged = async (sending) => eventsOf(await sending);

    expect(await logged(table.reveal(0))).toEqual([['Revealed', session, 0n, allSecrets[0]]]);
    expect(await logged(table.record(2, 0, 1, 2))).toEqual([
      recorded(2, false),
      recorded(1, false),
    ]);
    expect(await logged(table.reveal(1))).toEqual([]);
    expect(await logged(table.record())).toEqual([]);
    await table.passDeadline();
    expect(await logged(table.record(1, 3, 3))).toEqual([recorded(3, true)]);
  });

  it('is early at the players’ deadline, late after it, and over after the provider’s', async () => {
    const table = await running();
    const { game, providerDeadline, allSecrets } = table;
    for (const [seat, time] of [game.deadline, game.deadline + 1n, providerDeadline].entries()) {
      await chain.setNextBlockTime(time);
      await table.record(0, seat);
    }
    await table.passProviderDeadline();
    const refusal = ['DeadlinePassed', providerDeadline, providerDeadline + 1n];
    expect(await refusalOf(table.record(PROVIDER_SEAT))).toEqual(refusal);
    expect((await table.status()).recorded).toEqual([
      ...[false, true, true].map((late, seat) => ({ secret: allSecrets[seat], late })),
      ...Array(3).fill(undefined),
    ]);
  });

  it.each([
    [4, (table) => table.game.deadline, false],
    [PROVIDER_SEAT, (table) => table.providerDeadline, true],
  ])('by reveal works for seat %i until its own deadline', async (seat, deadlineOf, late) => {
    const table = await running();
    const deadline = deadlineOf(table);
    await chain.setNextBlockTime(deadline);
    await table.reveal(seat);
    expect((await table.status()).recorded[seat]).toEqual({ secret: table.allSecrets[seat], late });
    await chain.setNextBlockTime(deadline + 1n);
    const refusal = ['DeadlinePassed', deadline, deadline + 1n];
    expect(await refusalOf(table.reveal(seat))).toEqual(refusal);
  });

  it('takes anybody’s secrets, for that session alone', async () => {
    const [one, other] = [await running(), await running()];
    await record(one.session, [other.secrets[0], ZeroHash]);
    const asked = [other.secrets[0], ZeroHash].map(commitmentTo);
    expect((await second.status(one.session, asked)).recorded).toEqual([
      { secret: other.secrets[0], late: false },
      { secret: ZeroHash, late: false },
    ]);
    expect((await second.status(other.session, asked)).recorded).toEqual([undefined, undefined]);
  });

  it('takes six at a time', async () => {
    const { session } = await running();
    const secrets = Array.from({ length: MAX_RECORDED_SECRETS + 1 }, (_, i) => id(`${i}`));
    expect(await refusalOf(record(session, secrets))).toEqual(['TooManySecrets', 7n, 6n]);
    expect(await eventsOf(await record(session, secrets.slice(1)))).toHaveLength(6);
  });

  it('needs a game that has started and not ended', async () => {
    expect(await refusalOf(record(id('none'), [ZeroHash]))).toEqual(['UnknownGame', id('none')]);
    const table = await running();
    await table.settle();
    expect(await refusalOf(table.record(0))).toEqual(['AlreadyEnded', table.session]);
    expect(await refusalOf(table.reveal(0))).toEqual(['AlreadyEnded', table.session]);
  });
});

describe('a session’s status', () => {
  it('is nothing before its start', async () => {
    expect(await second.status(id('none'), [ZeroHash])).toBeUndefined();
    expect(await escrow.hasStarted(id('none'))).toBe(false);
  });

  it('tells of its start, and still does after its end', async () => {
    const table = await running({ revealWindow: 2n ** 32n - 1n });
    const { number, time } = await chain.latestBlock();
    const started = {
      gameHash: hashOfGame(table.game),
      startTime: time,
      startBlock: number,
      deadline: time + 2n ** 32n - 1n,
      providerDeadline: time + 2n ** 33n - 2n,
      recorded: Array(6).fill(undefined),
    };
    expect(await table.status()).toEqual(started);
    expect(await escrow.hasStarted(table.session)).toBe(true);

    const { blockNumber } = await table.settle();
    expect(await table.status()).toEqual({ ...started, ending: { kind: 'settled', blockNumber } });
    expect(await escrow.hasStarted(table.session)).toBe(true);
  });
});
