import { ZeroHash, concat, id } from 'ethers';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { PROVIDER_SEAT } from '#electron/chain/contracts/escrow';
import { decodeEscrowCall } from '#electron/signing/escrow-call';
import { payoutsOf } from '#shared/game/settlement';
import { anyPlay } from '#test/shared/game/arbitraries';
import { startBareChain } from '#test/support/bare-chain';
import { PKT, STRANGER, deployEscrow, refusalOf } from './escrow-fixture';

let chain, fixture, escrow, holders;
beforeAll(async () => {
  chain = await startBareChain();
  fixture = await deployEscrow(chain);
  ({ escrow } = fixture);
  const bystanders = fixture.newGame();
  holders = [...bystanders.parties, escrow.address, STRANGER];
  await fixture.fund(bystanders.parties, 100_000_000n * PKT);
  // A game that never ends, so that paying too much would succeed with its tokens and be seen.
  await fixture.start(bystanders);
});
afterAll(() => chain.stop());

const send = (call) => chain.send(STRANGER, call);
const refusal = (call) => refusalOf(send(call));

async function running(options = {}) {
  const before = await fixture.balances(holders);
  const signed = fixture.newGame(options);
  const { game, blockNumber } = await fixture.start(signed);
  return {
    ...signed,
    game,
    reveal: (seat) => send(escrow.reveal(game, seat, signed.allSecrets[seat])),
    passDeadline: () => chain.setNextBlockTime(game.deadline + 1n),
    history: () => fixture.history(game.session, blockNumber),
    /** Since before the start: five players, the provider, the escrow and the sender. */
    gains: async () => (await fixture.balances(holders)).map((balance, i) => balance - before[i]),
  };
}

async function expireAfter(table, seats) {
  for (const seat of seats) await table.reveal(seat);
  await table.passDeadline();
  return send(escrow.expire(table.game));
}

describe('expiring a game for 101 units', () => {
  it.each([
    ['nobody', [], 'provider-withheld', [101, 101, 101, 101, 101, -505]],
    ['every player', [0, 1, 2, 3, 4], 'provider-withheld', [101, 101, 101, 101, 101, -505]],
    ['only the provider', [5], 'players-withheld', [0, 0, 0, 0, 0, 0]],
    ['the provider and one', [5, 2], 'players-withheld', [-101, -101, 404, -101, -101, 0]],
    ['the provider and two', [0, 5, 4], 'players-withheld', [151, -101, -101, -101, 151, 1]],
    ['the provider and three', [1, 2, 3, 5], 'players-withheld', [-101, 67, 67, 67, -101, 1]],
    ['the provider and four', [0, 1, 2, 3, 5], 'players-withheld', [25, 25, 25, 25, -101, 1]],
  ])('after %s revealed', async (_, seats, kind, gains) => {
    const table = await running({ terms: { amount: 101n, rules: 'fair', feeBps: 500 } });
    const { blockNumber, transactionHash } = await expireAfter(table, seats);
    expect(await table.gains()).toEqual([...gains, 0, 0].map(BigInt));
    const payouts = gains.slice(0, 5).map((gain) => BigInt(gain + 101));
    expect((await table.history()).ending).toEqual({ kind, payouts, blockNumber, transactionHash });
  });
});

describe('on every path, the escrow', () => {
  function dueEnding({ terms: { amount }, settlement, allSecrets }, seats, settles) {
    if (settles || seats.length === 6) {
      return { kind: 'settled', payouts: payoutsOf(settlement), secrets: allSecrets };
    }
    if (!seats.includes(PROVIDER_SEAT)) {
      return { kind: 'provider-withheld', payouts: Array(5).fill(2n * amount) };
    }
    const revealers = BigInt(seats.length - 1);
    const payouts = [0, 1, 2, 3, 4].map((seat) => {
      if (revealers === 0n) return amount;
      return seats.includes(seat) ? amount + ((5n - revealers) * amount) / revealers : 0n;
    });
    return { kind: 'players-withheld', payouts };
  }

  it('pays what is due, keeps nothing, and pays once', async () => {
    const everyone = [0, 1, 2, 3, 4, 5];
    const anySeats = fc.oneof(
      fc.shuffledSubarray(everyone),
      fc.shuffledSubarray(everyone, { minLength: 5 }),
    );
    const anyPath = fc.constantFrom('settle', 'settle late', 'expire', 'expire');
    const reached = new Set();
    let revealWindow = 3600n;

    const property = fc.asyncProperty(
      anyPlay(1000n * PKT),
      anySeats,
      anyPath,
      async (play, seats, path) => {
        // A window of its own gives a repeated play a session of its own.
        const table = await running({ ...play, revealWindow: revealWindow++ });
        const settle = escrow.settle(table.game, table.allSecrets);
        const expire = escrow.expire(table.game);
        for (const seat of seats) await table.reveal(seat);
        if (path !== 'settle') await table.passDeadline();
        await send(path === 'expire' ? expire : settle);
        for (const again of [settle, expire]) {
          expect(await refusal(again)).toEqual(['AlreadyEnded', table.session]);
        }

        const due = dueEnding(table, seats, path !== 'expire');
        const gains = due.payouts.map((payout) => payout - play.terms.amount);
        expect(await table.gains()).toEqual([...gains, -gains.reduce((a, b) => a + b), 0n, 0n]);
        expect(await table.history()).toMatchObject({
          ending: due,
          revealed: table.allSecrets.map((secret, seat) =>
            seats.includes(seat) ? secret : undefined,
          ),
        });
        reached.add(`${path}: ${due.kind}`);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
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

  it('takes a reveal at its deadline, and none after', async () => {
    const { game, reveal, passDeadline } = await running();
    await chain.setNextBlockTime(game.deadline);
    await reveal(0);
    await passDeadline();
    expect(await refusalOf(reveal(1))).toEqual([
      'DeadlinePassed',
      game.deadline,
      game.deadline + 1n,
    ]);
  });

  it('cannot be expired at its deadline', async () => {
    const { game } = await running();
    await chain.setNextBlockTime(game.deadline);
    expect(await refusal(escrow.expire(game))).toEqual([
      'DeadlineNotPassed',
      game.deadline,
      game.deadline,
    ]);
  });

  it('takes no reveal once settled', async () => {
    const { game, allSecrets, reveal } = await running();
    await send(escrow.settle(game, allSecrets));
    expect(await refusalOf(reveal(0))).toEqual(['AlreadyEnded', game.session]);
  });

  it('counts a secret once however often it is revealed, even a secret of zero', async () => {
    const table = await running({ secrets: Array(5).fill(ZeroHash) });
    await expireAfter(table, [3, 3, PROVIDER_SEAT]);
    expect((await table.history()).ending.payouts).toEqual([
      0n,
      0n,
      0n,
      5n * table.terms.amount,
      0n,
    ]);
  });

  it('has no history in blocks that leave out its start', async () => {
    const { session, reveal } = await running();
    const { blockNumber } = await reveal(0);
    expect(await fixture.history(session, blockNumber)).toBeUndefined();
  });
});

describe('decodeEscrowCall', () => {
  it('names a call and its session, only for the exact encoding', async () => {
    const { game, session, allSecrets, offer, stakes } = await running();
    const calls = {
      reveal: escrow.reveal(game, 0, allSecrets[0]),
      settle: escrow.settle(game, allSecrets),
      expire: escrow.expire(game),
    };
    for (const [name, { data }] of Object.entries(calls)) {
      expect(decodeEscrowCall(data)).toEqual({ name, session });
      // The last one sets a bit in the padding of the provider's address.
      const inexact = [
        concat([data, '0x00']),
        data.slice(0, -2),
        `${data.slice(0, 74)}1${data.slice(75)}`,
      ];
      expect(inexact.map(decodeEscrowCall)).toEqual([undefined, undefined, undefined]);
    }
    const others = [
      '0x',
      escrow.start(offer, stakes, []).data,
      fixture.token.approve(STRANGER, 1n).data,
    ];
    expect(others.map(decodeEscrowCall)).toEqual([undefined, undefined, undefined]);
  });
});
