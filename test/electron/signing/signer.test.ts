import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Transaction, hashMessage, id, verifyTypedData } from 'ethers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hostRule } from '#electron/game/host/signing-rule';
import { LossLimit } from '#electron/signing/loss-limit';
import { Signer } from '#electron/signing/signer';
import { standingRule } from '#electron/signing/standing-rule';
import { signDigest } from '#electron/support/secp256k1';
import { ONE_PKT } from '#shared/amount';
import { STRUCTS, toTypedData } from '#shared/game/message';
import { permitTypedData } from '#shared/game/permit';
import { PRACTICE_NETWORK as network } from '#shared/practice';
import { temporaryFolder } from '#test/support/folders';
import { honestGame, party } from '#test/support/games';
import { managerOf } from '#test/support/memory-keys';

const game = honestGame();
const [user] = game.players;
const deployment = {
  escrow: game.domain.escrow,
  token: party('token').address,
  verifier: party('verifier').address,
};
const typed = (message, domain = game.domain) => ({
  kind: 'typed-data',
  data: toTypedData(domain, structuredClone(message)),
});
const stakeRequest = (change = {}) => ({
  account: { address: user.address },
  payload: typed(game.stakes[0]),
  network,
  game: { deployment, offer: game.offer.fields },
  ...change,
});

function desk({ decide = () => true, guards = [] } = {}) {
  const manager = managerOf(user.key);
  const shown = [];
  const approver = {
    open(request) {
      shown.push(request.subject);
      return standingRule(decide).open(request);
    },
  };
  return { signer: new Signer(manager, approver, { guards }), shown, wallet: manager.wallets()[0] };
}

describe('the signing path', () => {
  it('does not touch the wallet when the request is rejected', async () => {
    const { signer, wallet } = desk({ decide: () => false });
    const sign = vi.spyOn(wallet, 'signTypedData');
    await expect(signer.sign(stakeRequest())).rejects.toMatchObject({ code: 'rejected' });
    expect(sign).not.toHaveBeenCalled();
  });

  it('signs what was shown, even if the caller changes it afterwards', async () => {
    const request = stakeRequest();
    const { signer } = desk({ decide: () => Boolean((request.payload.data.message.amount = 1n)) });
    const signature = await signer.sign(request);
    expect(
      verifyTypedData(
        request.payload.data.domain,
        { Stake: STRUCTS.Stake },
        game.stakes[0].fields,
        signature,
      ),
    ).toBe(user.address);
  });

  it.each([
    ['another key', () => signDigest(party('other').key, hashMessage('hi'))],
    ['other bytes', () => signDigest(user.key, id('other'))],
  ])('discards a wallet’s signature with %s', async (_name, forge) => {
    const { signer, wallet } = desk();
    vi.spyOn(wallet, 'signMessage').mockResolvedValue(forge());
    const payload = { kind: 'message', message: Buffer.from('hi') };
    await expect(
      signer.sign({ account: { address: user.address }, payload }),
    ).rejects.toMatchObject({ code: 'bad-signature' });
  });

  it('refuses a payload for another chain without asking', async () => {
    const { signer, shown } = desk();
    const payload = typed(game.stakes[0], { ...game.domain, chainId: 1n });
    await expect(signer.sign(stakeRequest({ payload }))).rejects.toMatchObject({
      code: 'wrong-network',
    });
    expect(shown).toEqual([]);
  });

  it('shows a Stake’s terms only from an Offer that hashes to its session', async () => {
    const { signer, shown } = desk();
    await signer.sign(stakeRequest());
    await signer.sign(
      stakeRequest({ game: { deployment, offer: { ...game.offer.fields, feeBps: 0n } } }),
    );
    const labels = shown.map(({ facts }) => facts.map(({ label }) => label));
    expect(labels[0]).toEqual(
      expect.arrayContaining([
        'Account',
        'Table',
        'Amount',
        'Fee',
        'Rule set',
        'Most you can lose',
      ]),
    );
    expect(labels[1]).not.toContain('Fee');
  });

  it('calls a Permit a budget only when it is for the escrow', async () => {
    const { signer, shown } = desk();
    for (const spender of [deployment.escrow, party('thief').address]) {
      const permit = { owner: user.address, spender, value: ONE_PKT, nonce: 0n, deadline: 1n };
      const payload = {
        kind: 'typed-data',
        data: permitTypedData(network.chainId, deployment.token, permit),
      };
      await signer.sign(stakeRequest({ payload }));
    }
    expect(shown.map(({ title }) => title.includes('budget'))).toEqual([true, false]);
  });

  it('says that a transaction cannot be previewed when there is no node', async () => {
    const open = vi.fn((request) => standingRule(() => true).open(request));
    const transaction = Transaction.from({ chainId: 1, to: user.address });
    await new Signer(managerOf(user.key), { open }).sign({
      account: { address: user.address },
      payload: { kind: 'transaction', transaction },
    });
    const [{ preview }] = open.mock.lastCall;
    expect(await preview(new AbortController().signal)).toEqual({
      kind: 'unavailable',
      reason: 'There is no node to read the chain from.',
    });
  });

  it('keeps the secret out of a Reveal’s prompt', async () => {
    const { signer, shown } = desk();
    await signer.sign(stakeRequest({ payload: typed(game.reveals[0]) }));
    expect(shown[0].title).toBe('Reveal your secret');
    expect(
      JSON.stringify(shown, (_key, value) => (typeof value === 'bigint' ? 0 : value)),
    ).not.toContain(game.secrets[0].slice(2));
  });
});

describe('the daily loss limit', () => {
  const stakeAt = (seed) =>
    stakeRequest({ payload: typed(honestGame({ seed }).stakes[0]), game: undefined });
  const identity = (seed) => ({
    chainId: network.chainId,
    session: honestGame({ seed }).session,
    account: user.address,
    commitment: honestGame({ seed }).stakes[0].fields.commitment,
  });
  const hoursLater = (hours) => {
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + hours * 3600_000 + 1);
    onTestFinished(() => clock.mockRestore());
  };

  it('lets no two processes’ stakes pass it together', async () => {
    const folder = temporaryFolder();
    await new LossLimit(folder).set(25n * ONE_PKT);
    const results = await Promise.allSettled(
      [...'abcde'].map((seed) =>
        desk({ guards: [new LossLimit(folder)] }).signer.sign(stakeAt(seed)),
      ),
    );
    expect(results.map(({ reason }) => reason?.code ?? 'signed').sort()).toEqual([
      ...Array(3).fill('limit-exceeded'),
      'signed',
      'signed',
    ]);
  });

  it('does not let winnings in another escrow pay for losses', async () => {
    const limit = new LossLimit(temporaryFolder());
    const { signer } = desk({ guards: [limit] });
    const domain = { ...game.domain, escrow: party('another escrow').address };
    const elsewhere = honestGame({ domain });
    await signer.sign(
      stakeRequest({ payload: typed(elsewhere.stakes[0], domain), game: undefined }),
    );
    await limit.close({ ...identity('game'), session: elsewhere.session }, 20n * ONE_PKT);
    await signer.sign(stakeAt('a'));
    expect((await limit.status(network.chainId)).used).toBe(10n * ONE_PKT);
  });

  it('counts a stake as lost until it returns, and never blocks a Reveal', async () => {
    const limit = new LossLimit(temporaryFolder());
    const { signer } = desk({ guards: [limit] });
    await limit.set(12n * ONE_PKT);
    await signer.sign(stakeAt('a'));
    await expect(signer.sign(stakeAt('b'))).rejects.toThrow('10 PKT is lost or in play');
    await signer.sign(stakeRequest({ payload: typed(game.reveals[0]) }));

    await limit.close(identity('a'), 9n * ONE_PKT);
    await signer.sign(stakeAt('b'));
    expect((await limit.status(network.chainId)).used).toBe(11n * ONE_PKT);
  });

  it('forgets a loss after a day, but a stake in play only when no game could last so long', async () => {
    const limit = new LossLimit(temporaryFolder());
    const { signer } = desk({ guards: [limit] });
    const used = async () => (await limit.status(network.chainId)).used / ONE_PKT;
    for (const seed of 'abc') await signer.sign(stakeAt(seed));
    await limit.close(identity('a'), 9n * ONE_PKT);
    hoursLater(14 * 24);
    await signer.sign(stakeAt('d'));
    expect(await used()).toBe(30n);
    await limit.close(identity('b'), 8n * ONE_PKT);
    expect(await used()).toBe(22n);
    hoursLater(24);
    expect(await used()).toBe(20n);
    hoursLater(1);
    expect(await used()).toBe(10n);
  });

  it('keeps each stake’s own result when a host repeats an Offer', async () => {
    const limit = new LossLimit(temporaryFolder());
    const { signer } = desk({ guards: [limit] });
    const used = async () => (await limit.status(network.chainId)).used / ONE_PKT;
    const stakeAgain = async (secret, amount) => {
      const fields = { ...game.stakes[0].fields, amount, commitment: id(secret) };
      await signer.sign(
        stakeRequest({ payload: typed({ type: 'Stake', fields }), game: undefined }),
      );
      return (returned) => limit.close({ ...identity('game'), commitment: id(secret) }, returned);
    };
    const closeLost = await stakeAgain('lost', 10n * ONE_PKT);
    await closeLost(ONE_PKT);
    await stakeAgain('still in play', 3n * ONE_PKT);
    const closeUnseated = await stakeAgain('not seated', 10n * ONE_PKT);
    await closeUnseated(10n * ONE_PKT);
    expect(await used()).toBe(12n);
    hoursLater(24);
    await closeLost(10n * ONE_PKT);
    expect(await used()).toBe(3n);
  });

  it('closes one stake at a time of those stored without a commitment', async () => {
    const folder = temporaryFolder();
    const { chainId, session, account } = identity('game');
    const stake = {
      chainId: `${chainId}`,
      escrow: '',
      session,
      account,
      amount: '10',
      at: Date.now(),
    };
    const stakes = [{ ...stake, returned: '1' }, stake, stake];
    writeFileSync(join(folder, 'loss-limit.json'), JSON.stringify({ version: 1, stakes }));
    const limit = new LossLimit(folder);
    await limit.close(identity('game'), 10n);
    expect((await limit.status(chainId)).used).toBe(19n);
  });
});

describe('a host’s standing rule', () => {
  const host = game.provider.address;
  const allows = hostRule(network, deployment, host);
  const transaction = (fields) => ({
    kind: 'transaction',
    transaction: Transaction.from({ chainId: network.chainId, ...fields }),
  });

  const renamed = ({ kind, data }) => ({
    kind,
    data: { ...data, domain: { ...data.domain, name: 'other' } },
  });

  it('allows its own messages, calls to its escrow and an empty transfer to itself', () => {
    const payloads = [
      typed(game.offer),
      typed(game.closing),
      transaction({ to: deployment.escrow, data: '0x12' }),
      transaction({ to: host }),
    ];
    expect(payloads.map(allows)).toEqual([true, true, true, true]);
  });

  it.each([
    ['a Stake', typed(game.stakes[0])],
    ['an Offer for another escrow', typed(game.offer, { ...game.domain, escrow: host })],
    ['a call to the token', transaction({ to: deployment.token, data: '0x12' })],
    ['an Offer of another protocol', renamed(typed(game.offer))],
    ['a call to itself', transaction({ to: host, data: '0x12' })],
    ['ETH', transaction({ to: deployment.escrow, value: 1n })],
    ['another chain', transaction({ to: deployment.escrow, chainId: 1n })],
    ['a message', { kind: 'message', message: Buffer.from('hi') }],
  ])('refuses %s', (_name, payload) => expect(allows(payload)).toBe(false));
});
