import { inspect } from 'node:util';
import { Transaction, concat, id } from 'ethers';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { deployCall } from '#electron/chain/contracts/deployment';
import { describeGameCall } from '#electron/signing/describe/game-call';
import { decodeEscrowCall } from '#electron/signing/escrow-call';
import { startBareChain } from '#test/support/bare-chain';
import { STRANGER, openTables } from './escrow-fixture';

let chain, fixture, table;
beforeAll(async () => {
  chain = await startBareChain();
  fixture = await openTables(chain);
  table = await fixture.running();
});
afterAll(() => chain.stop());

describe('decodeEscrowCall', () => {
  it('names a call and its session, only for the exact encoding', () => {
    const { escrow, second, token } = fixture;
    const { game, session, allSecrets, offer, stakes } = table;
    const calls = [
      [escrow.reveal(game, 0, allSecrets[0]), { name: 'reveal' }],
      [second.record(session, allSecrets), { name: 'reveal', secretCount: 6 }],
      [escrow.settle(game, allSecrets), { name: 'settle' }],
      [escrow.expire(game), { name: 'expire' }],
    ];
    for (const [{ data }, meaning] of calls) {
      expect(decodeEscrowCall(data)).toEqual({ ...meaning, session });
      // The last one sets a bit in the padding of the second word.
      const inexact = [
        concat([data, '0x00']),
        data.slice(0, -2),
        `${data.slice(0, 74)}1${data.slice(75)}`,
      ];
      expect(inexact.map(decodeEscrowCall)).toEqual([undefined, undefined, undefined]);
    }
    const others = [
      { data: '0x' },
      escrow.start(offer, stakes, []),
      second.record(session, []),
      token.approve(STRANGER, 1n),
    ];
    for (const { data } of others) expect(decodeEscrowCall(data)).toBeUndefined();
  });
});

describe('the prompt', () => {
  const promptFor = (call) =>
    describeGameCall(Transaction.from({ ...call, type: 2, maxFeePerGas: 1n }), {
      game: { deployment: fixture.deployment },
    });

  it.each([
    [[id('a')], 'Put your secret on-chain'],
    [[id('a'), id('b')], 'Put secrets on-chain'],
  ])('for a record leaves its secrets out, case %#', (secrets, title) => {
    const prompt = promptFor(fixture.second.record(table.session, secrets));
    expect(prompt.title).toBe(title);
    for (const secret of secrets)
      expect(inspect(prompt, { depth: null })).not.toContain(secret.slice(2, 20));
  });

  it('for a deployment says what it makes', () => {
    const { token } = fixture.deployment;
    const [fresh, forToken, first] = [
      { kind: 'new' },
      { kind: 'for-token', token },
      { kind: 'first-escrow' },
    ].map((plan) => promptFor(deployCall(plan)));

    expect(fresh.summary).toContain('gives this account all the PKT');
    expect(fresh.warnings).toEqual(['The contracts are unaudited.']);
    expect(forToken.summary).toContain('makes no PKT');
    expect(inspect(forToken.facts, { depth: null })).toContain(token);
    expect(first.warnings.join()).toContain('can gain by withholding');
  });
});
