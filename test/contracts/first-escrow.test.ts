import { Interface } from 'ethers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { abi } from '#artifacts/PacketEscrow';
import { payoutsOf } from '#shared/game/settlement';
import { startBareChain } from '#test/support/bare-chain';
import { openTables, refusalOf } from './escrow-fixture';
import firstAbi from './first-escrow-abi.json' with { type: 'json' };

let chain, running, history;
beforeAll(async () => {
  chain = await startBareChain();
  ({ running, history } = await openTables(chain, { kind: 'first-escrow' }));
});
afterAll(() => chain.stop());

describe('the first escrow', () => {
  it('has no function, event or error that the second lacks', () => {
    expect(new Interface(abi).format()).toEqual(expect.arrayContaining(firstAbi));
  });

  it('lets anyone settle, even after the deadline, and only once', async () => {
    const table = await running();
    await table.passDeadline();
    await table.settle();
    const gains = payoutsOf(table.settlement).map((payout) => payout - table.terms.amount);
    expect(await table.gains()).toEqual([...gains, table.settlement.providerTake, 0n, 0n]);
    expect(await refusalOf(table.expire())).toEqual(['AlreadyEnded', table.session]);
  });

  it('holds the provider to the players’ deadline', async () => {
    const { game, passDeadline, reveal } = await running();
    await passDeadline();
    expect(await refusalOf(reveal(5))).toEqual([
      'DeadlinePassed',
      game.deadline,
      game.deadline + 1n,
    ]);
  });

  it.each([
    ['every player', [0, 1, 2, 3, 4], 'provider-withheld', [101, 101, 101, 101, 101, -505]],
    ['only the provider', [5], 'players-withheld', [0, 0, 0, 0, 0, 0]],
    ['the provider and one', [5, 2], 'players-withheld', [-101, -101, 404, -101, -101, 0]],
    ['the provider and four', [0, 1, 2, 3, 5], 'players-withheld', [25, 25, 25, 25, -101, 1]],
  ])('burns nothing after %s revealed', async (_, seats, kind, gains) => {
    const table = await running({ terms: { amount: 101n, rules: 'fair', feeBps: 500 } });
    for (const seat of seats) await table.reveal(seat);
    await table.passDeadline();
    const { blockNumber, transactionHash } = await table.expire();
    expect(await table.gains()).toEqual([...gains, 0, 0].map(BigInt));

    const payouts = gains.slice(0, 5).map((gain) => BigInt(gain + 101));
    expect(await history(table.session, table.startBlock)).toMatchObject({
      ending: { kind, payouts, blockNumber, transactionHash },
      revealed: table.allSecrets.map((secret, seat) => (seats.includes(seat) ? secret : undefined)),
    });
    expect(await history(table.session, blockNumber)).toBeUndefined();
  });
});
