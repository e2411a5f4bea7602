import { ZeroHash, id } from 'ethers';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { PROVIDER_SEAT } from '#electron/chain/contracts/escrow';
import { payoutsOf } from '#shared/game/settlement';
import { anyPlay } from '#test/shared/game/arbitraries';
import { startBareChain } from '#test/support/bare-chain';
import { PKT, STRANGER, openTables, refusalOf } from './escrow-fixture';

const PLAYERS = [0, 1, 2, 3, 4];
/** The fee is 7 units, and a fifth of it is 1. */
const terms = { amount: 141n, rules: 'fair', feeBps: 500 };

let chain, escrow, running, eventsOf;
beforeAll(async () => {
  chain = await startBareChain();
  ({ escrow, running, eventsOf } = await openTables(chain));
});
afterAll(() => chain.stop());

const refusal = (call) => refusalOf(chain.send(STRANGER, call));

describe('expiring a game for 141 units', () => {
  // The gains are those of five players, the provider and the escrow.
  it.each([
    ['nobody', [], [141, 141, 141, 141, 141, -705, 0]],
    ['two players', [1, 3], [141, 141, 141, 141, 141, -705, 0]],
    ['every player', PLAYERS, [141, 141, 141, 141, 141, -705, 0]],
    ['only the provider', [5], [-1, -1, -1, -1, -1, 5, 0]],
    ['the provider and one', [5, 2], [-141, -141, 0, -141, -141, 7, 557]],
    ['the provider and two', [0, 5, 4], [0, -141, -141, -141, 0, 7, 416]],
    ['the provider and three', [1, 2, 3, 5], [-141, 0, 0, 0, -141, 7, 275]],
    ['the provider and four', [0, 1, 2, 3, 5], [0, 0, 0, 0, -141, 7, 134]],
  ])('after %s revealed', async (_, seats, gains) => {
    const table = await running({ terms });
    await table.record(...seats);
    await table.passProviderDeadline();
    const receipt = await table.expire();
    expect(await table.gains()).toEqual([...gains, 0].map(BigInt));

    const providerWithheld = !seats.includes(PROVIDER_SEAT);
    const payouts = gains.slice(0, 5).map((gain) => BigInt(gain + 141));
    expect(await eventsOf(receipt)).toEqual([
      ['Expired', table.session, providerWithheld, payouts],
    ]);
    expect((await table.status()).ending).toEqual({
      kind: providerWithheld ? 'provider-withheld' : 'players-withheld',
      blockNumber: receipt.blockNumber,
    });
  });

  it('ignores a player’s secret that came late, even if it completes the six', async () => {
    const table = await running({ terms });
    await table.record(0, 1, 2, 3);
    await table.passDeadline();
    await table.record(PROVIDER_SEAT, 4);
    await table.expire();
    expect(await table.gains()).toEqual([0, 0, 0, 0, -141, 7, 134, 0].map(BigInt));
  });

  it('counts a secret for each seat that committed to it, even a secret of zero', async () => {
    const secrets = [ZeroHash, id('a'), ZeroHash, id('b'), id('b')];
    const table = await running({ terms, secrets });
    await table.reveal(0);
    await table.record(3, PROVIDER_SEAT);
    await table.passDeadline();
    await table.expire();
    expect(await table.gains()).toEqual([0, -141, 0, 0, 0, 7, 134, 0].map(BigInt));
  });

  it('holds a seat that copied the provider’s commitment to the players’ deadline', async () => {
    const secrets = PLAYERS.map((seat) => id(`seat ${seat}`));
    const table = await running({ terms, secrets, providerSecret: secrets[1] });
    await table.record(0, 2, 3, 4);
    await table.passDeadline();
    await table.reveal(PROVIDER_SEAT);
    await table.expire();
    expect(await table.gains()).toEqual([0, -141, 0, 0, 0, 7, 134, 0].map(BigInt));
  });
});

describe('on every path, the escrow', () => {
  /** The rules over again. `counted` says of the six secrets which were on record in time. */
  function dueEnding({ terms: { amount, feeBps }, settlement }, counted) {
    const missing = BigInt(counted.filter((counts) => !counts).length);
    if (missing === 0n) return { kind: 'settled', payouts: payoutsOf(settlement), burnt: 0n };
    if (!counted[PROVIDER_SEAT]) {
      return { kind: 'provider-withheld', payouts: Array(5).fill(2n * amount), burnt: 0n };
    }
    const kind = 'players-withheld';
    const fee = (amount * BigInt(feeBps)) / 10_000n;
    if (missing === 5n) return { kind, payouts: Array(5).fill(amount - fee / 5n), burnt: 0n };
    const payouts = PLAYERS.map((seat) => (counted[seat] ? amount : 0n));
    return { kind, payouts, burnt: missing * amount - fee };
  }

  it('pays what is due, keeps only what is burnt, and pays once', async () => {
    const everyone = [...PLAYERS, PROVIDER_SEAT];
    const anySeats = fc.oneof(
      fc.shuffledSubarray(everyone),
      fc.shuffledSubarray(everyone, { minLength: 5 }),
    );
    const anyPath = fc.constantFrom('settle', 'settle late', 'expire', 'expire', 'expire');
    const reached = new Set();

    const property = fc.asyncProperty(
      anyPlay(1000n * PKT),
      fc.record({ early: anySeats, late: anySeats, path: anyPath }),
      async (play, { early, late, path }) => {
        const table = await running(play);
        for (const seat of early.slice(0, 1)) await table.reveal(seat);
        await table.record(...early.slice(1));
        if (path !== 'settle') await table.passDeadline();
        await table.record(...late);
        if (path === 'expire') await table.passProviderDeadline();
        const sender = path === 'settle' ? STRANGER : table.provider.address;
        const receipt = await (path === 'expire' ? table.expire() : table.settle(sender));
        for (const again of [() => table.settle(sender), table.expire]) {
          expect(await refusalOf(again())).toEqual(['AlreadyEnded', table.session]);
        }

        const { allSecrets, session } = table;
        const counted = allSecrets.map((secret, seat) => {
          const inTime = seat === PROVIDER_SEAT ? [...early, ...late] : early;
          return path !== 'expire' || inTime.some((other) => allSecrets[other] === secret);
        });
        const { kind, payouts, burnt } = dueEnding(table, counted);
        const gains = payouts.map((payout) => payout - play.terms.amount);
        const providerGain = -gains.reduce((a, b) => a + b) - burnt;
        expect(await table.gains()).toEqual([...gains, providerGain, burnt, 0n]);
        expect((await table.status()).ending).toEqual({ kind, blockNumber: receipt.blockNumber });
        expect(await eventsOf(receipt)).toEqual([
          kind === 'settled'
            ? ['Settled', session, allSecrets, payouts]
            : ['Expired', session, kind === 'provider-withheld', payouts],
        ]);
        reached.add(`${path}: ${kind}`);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
    expect([...reached].sort()).toEqual([
      'expire: players-withheld',
      'expire: provider-withheld',
      'expire: settled',
      'settle late: settled',
      'settle: settled',
    ]);
  });
});

describe('a running game', () => {
  it('takes no secret but the committed one, from any seat', async () => {
    const { game, allSecrets } = await running();
    for (const seat of allSecrets.keys()) {
      const mismatch = ['SecretMismatch', BigInt(seat)];
      expect(await refusal(escrow.settle(game, allSecrets.with(seat, id('x'))))).toEqual(mismatch);
      expect(await refusal(escrow.reveal(game, seat, id('x')))).toEqual(mismatch);
    }
    expect(await refusal(escrow.reveal(game, 6, ZeroHash))).toEqual(['NoSuchSeat', 6n]);
  });

  it('is unknown when any part of it is passed back changed', async () => {
    const { game, allSecrets } = await running();
    const changes = [
      { session: id('never started') },
      { provider: STRANGER },
      { terms: { ...game.terms, amount: game.terms.amount + 1n } },
      { terms: { ...game.terms, rules: 'classic' } },
      { terms: { ...game.terms, feeBps: 0 } },
      { deadline: 0n },
      { players: game.players.with(4, STRANGER) },
      { commitments: game.commitments.toReversed() },
      { providerCommitment: ZeroHash },
    ];
    for (const change of changes) {
      const fake = { ...game, ...change };
      const calls = [
        escrow.settle(fake, allSecrets),
        escrow.reveal(fake, 2, allSecrets[2]),
        escrow.expire(fake),
      ];
      for (const call of calls) expect(await refusal(call)).toEqual(['UnknownGame', fake.session]);
    }
  });

  it('can be settled by anyone at the players’ deadline', async () => {
    const table = await running();
    await chain.setNextBlockTime(table.game.deadline);
    await table.settle();
    expect((await table.status()).ending.kind).toBe('settled');
  });

  it('can be settled only by the provider after it, but then at any time', async () => {
    const { passDeadline, passProviderDeadline, settle, status, parties } = await running();
    const provider = parties[PROVIDER_SEAT];
    await passDeadline();
    expect(await refusalOf(settle(parties[0]))).toEqual(['NotProvider', parties[0], provider]);
    await passProviderDeadline();
    expect(await refusalOf(settle())).toEqual(['NotProvider', STRANGER, provider]);
    await settle(provider);
    expect((await status()).ending.kind).toBe('settled');
  });

  it.each([
    ['the players’', [PROVIDER_SEAT], (table) => table.game.deadline],
    ['the provider’s', PLAYERS, (table) => table.providerDeadline],
  ])('expires after %s deadline, with seats %j on record', async (_, seats, deadlineOf) => {
    const table = await running();
    const deadline = deadlineOf(table);
    await table.record(...seats);
    await chain.setNextBlockTime(deadline);
    expect(await refusalOf(table.expire())).toEqual(['DeadlineNotPassed', deadline, deadline]);
    await chain.setNextBlockTime(deadline + 1n);
    await table.expire();
  });
});
