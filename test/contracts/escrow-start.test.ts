import { Interface, Signature, ZeroAddress } from 'ethers';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { abi as tokenAbi } from '#artifacts/PacketToken';
import { MAX_AMOUNT } from '#shared/game/rules';
import { withHighS } from '#test/shared/game/rlp-forms';
import { startBareChain } from '#test/support/bare-chain';
import { ANY_DOMAIN, party } from '#test/support/games';
import { PKT, STRANGER, deployEscrow, refusalOf } from './escrow-fixture';

const STAKE = 10n * PKT;
const FUNDS = 100n * PKT;

let chain, fixture, game;
beforeAll(async () => (chain = await startBareChain()));
afterAll(() => chain.stop());

async function setUp(allowance) {
  fixture = await deployEscrow(chain);
  game = fixture.newGame();
  await fixture.fund(game.parties, FUNDS, allowance);
}

const refusal = (changes = {}) => refusalOf(fixture.start({ ...game, ...changes }));
const withStake = (seat, stake) => ({ stakes: game.stakes.with(seat, stake) });

describe('starting a game', () => {
  beforeEach(() => setUp(FUNDS));

  it('takes five stakes and a bond of five, and publishes the whole game', async () => {
    const started = await fixture.start(game);
    const { time } = await chain.latestBlock();
    expect(await fixture.history(game.session)).toEqual({
      game: {
        session: game.session,
        provider: game.provider.address,
        terms: game.terms,
        players: game.ready.fields.players,
        commitments: game.ready.fields.commitments,
        providerCommitment: game.offer.fields.commitment,
        deadline: time + 3600n,
      },
      startBlock: started.blockNumber,
      startTransaction: started.transactionHash,
      revealed: Array(6).fill(undefined),
    });
    expect(await fixture.balances([...game.parties, fixture.escrow.address])).toEqual([
      ...Array(5).fill(FUNDS - STAKE),
      FUNDS - 5n * STAKE,
      10n * STAKE,
    ]);
  });

  it('is only for the Offer’s provider', async () => {
    const provider = party('stranger');
    expect(await refusal({ provider })).toEqual(['NotProvider', STRANGER, game.provider.address]);
  });

  it('happens once per session, even after the payout', async () => {
    const started = await fixture.start(game);
    expect(await refusal()).toEqual(['AlreadyStarted', game.session]);
    await chain.send(STRANGER, fixture.escrow.settle(started.game, game.allSecrets));
    expect(await refusal()).toEqual(['AlreadyStarted', game.session]);
  });

  it('is possible at startBy, and not a second later', async () => {
    const startBy = (await chain.latestBlock()).time + 1000n;
    await chain.setNextBlockTime(startBy);
    await fixture.start(fixture.newGame({ startBy }));
    await chain.setNextBlockTime(startBy + 1n);
    expect(await refusal(fixture.newGame({ startBy }))).toEqual([
      'OfferLapsed',
      startBy,
      startBy + 1n,
    ]);
  });

  it('needs terms in range', async () => {
    for (const change of [
      { amount: 0n },
      { amount: MAX_AMOUNT + 1n },
      { rules: 2n },
      { feeBps: 501n },
    ]) {
      const offer = game.sign(game.provider, 'Offer', { ...game.offer.fields, ...change });
      const { amount, rules, feeBps } = offer.fields;
      expect(await refusal({ offer })).toEqual(['TermsOutOfRange', amount, rules, feeBps]);
    }
  });

  it('needs the provider’s signature, made for this escrow on this chain', async () => {
    const offers = [
      game.sign(party('stranger'), 'Offer', game.offer.fields),
      fixture.newGame({ domain: { ...game.domain, escrow: ANY_DOMAIN.escrow } }).offer,
      fixture.newGame({ domain: { ...game.domain, chainId: 1n } }).offer,
    ];
    for (const offer of offers) {
      expect(await refusal({ offer })).toEqual(['BadSignature', game.provider.address]);
    }
  });

  it('needs each player’s signature of exactly this Stake', async () => {
    const spoilers = [
      (stake, who) => game.sign(who, 'Stake', { ...stake.fields, amount: 1n }),
      (stake, who) => game.sign(who, 'Stake', { ...stake.fields, session: game.secrets[0] }),
      (stake, who) => game.sign(who, 'Stake', { ...stake.fields, provider: STRANGER }),
      (stake) => ({ ...stake, fields: { ...stake.fields, commitment: game.secrets[0] } }),
      (stake) => ({ ...stake, signature: withHighS(stake.signature) }),
    ];
    for (const [seat, spoil] of spoilers.entries()) {
      const stake = spoil(game.stakes[seat], game.players[seat]);
      expect(await refusal(withStake(seat, stake))).toEqual(['BadSignature', game.parties[seat]]);
    }
  });

  it('does not take a signature that recovers to nobody as the zero address’s', async () => {
    const stake = { ...game.stakes[4], signer: ZeroAddress, signature: `0x${'00'.repeat(65)}` };
    expect(await refusal(withStake(4, stake))).toEqual(['BadSignature', ZeroAddress]);
  });

  it('needs five different players, none of them the provider', async () => {
    for (const seat of [0, 1, 2, 3]) {
      const twice = ['SeatedTwice', game.parties[seat]];
      expect(await refusal(withStake(4, game.stakes[seat]))).toEqual(twice);
    }
    const own = game.sign(game.provider, 'Stake', game.stakes[2].fields);
    expect(await refusal(withStake(2, own))).toEqual(['ProviderSeated', 2n]);
  });

  it.each([4, 5])('moves nothing when seat %i cannot pay', async (seat) => {
    await chain.send(game.parties[seat], fixture.token.transfer(STRANGER, FUNDS));
    expect((await refusal()).slice(0, 2)).toEqual(['ERC20InsufficientBalance', game.parties[seat]]);
    expect(await fixture.balances(game.parties)).toEqual(Array(6).fill(FUNDS).with(seat, 0n));
    expect(await fixture.history(game.session)).toBeUndefined();
  });
});

describe('permits', () => {
  let permits;
  beforeEach(async () => {
    await setUp(0n);
    permits = [...game.players, game.provider].map((who) => fixture.permit(who, FUNDS));
  });

  it('let a game start although no player sent a transaction', async () => {
    const { token, escrow } = fixture;
    await fixture.start(game, permits);
    expect(await token.allowance(game.parties[0], escrow.address)).toBe(FUNDS - STAKE);
    expect(await token.permitNonce(game.parties[0])).toBe(1n);
  });

  it('do no harm when already used, lapsed or garbled', async () => {
    const { owner, spender, value, deadline, signature } = permits[0];
    const { v, r, s } = Signature.from(signature);
    const data = new Interface(tokenAbi).encodeFunctionData('permit', [
      owner,
      spender,
      value,
      deadline,
      v,
      r,
      s,
    ]);
    await chain.send(STRANGER, { to: fixture.token.address, data });

    const lapsed = fixture.permit(game.players[1], 1n, { deadline: 1n });
    const garbled = { ...permits[2], signature: `0x${'ff'.repeat(65)}` };
    await fixture.start(game, [lapsed, garbled, ...permits]);
    expect(await fixture.token.balanceOf(fixture.escrow.address)).toBe(10n * STAKE);
  });

  it('bound what the escrow can take', async () => {
    const tooSmall = fixture.permit(game.players[3], STAKE - 1n);
    expect(await refusalOf(fixture.start(game, permits.with(3, tooSmall)))).toEqual([
      'ERC20InsufficientAllowance',
      fixture.escrow.address,
      STAKE - 1n,
      STAKE,
    ]);
  });
});
