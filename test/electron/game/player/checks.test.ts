import { id } from 'ethers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { HostClient } from '#electron/game/player/host-client';
import { sitDown } from '#electron/game/player/sit-down';
import { enterVenue, objectionTo, openingAt, proveAgain } from '#electron/game/player/venue';
import { Signer } from '#electron/signing/signer';
import { standingRule } from '#electron/signing/standing-rule';
import { encodeTranscript } from '#shared/game/transcript';
import { connectNode } from '#test/support/connect';
import { honestGame, party } from '#test/support/games';
import { managerOf } from '#test/support/memory-keys';
import { startRogueHost } from '#test/support/world/rogue-host';
import { PURSE, STAKE, World } from '#test/support/world/world';

const stranger = party('stranger').address;
const user = party('user');
let world, chain, rogue, host, venue;

beforeAll(async () => {
  world = await World.create();
  await world.fund(user);
  chain = await connectNode(world.node.url);
  rogue = await startRogueHost(world);
  host = new HostClient(() => Promise.resolve(rogue.url));
  venue = await enterVenue(chain, host, { hostUrl: rogue.url });
  world.defer(() => [host, chain].forEach((each) => each.close()));
});
afterAll(() => world.stop());

describe('a host is not entered', () => {
  it.for([{ chainId: 1n }, { escrow: stranger }, { provider: stranger }])(
    'if its invite says %o',
    async (claim) => {
      const entering = enterVenue(chain, host, { hostUrl: rogue.url, ...claim });
      await expect(entering).rejects.toThrow('but the invite says');
    },
  );

  it('if it plays on another chain than the node', async () => {
    const elsewhere = { lobby: async () => ({ ...(await host.lobby()), chainId: 1n }) };
    await expect(enterVenue(chain, elsewhere, {})).rejects.toThrow('plays on chain 1,');
  });
});

describe('a table is refused', () => {
  const offered = (options, pick = ({ offer }) => [offer]) => {
    const game = honestGame({ domain: world.domain, provider: world.host, ...options });
    return () => openingAt(venue, encodeTranscript(game.domain, pick(game)));
  };

  it('that is of another chain, escrow or host, or is cancelled', () => {
    expect(offered({})).not.toThrow();
    for (const change of [{ chainId: 1n }, { escrow: stranger }])
      expect(offered({ domain: { ...world.domain, ...change } })).toThrow('of another host');
    expect(offered({ provider: user })).toThrow('of another host');
    expect(offered({}, ({ offer, cancel }) => [offer, cancel])).toThrow('is cancelled');
  });

  it.for([
    ['time to start has passed', { startBy: 0n }],
    ['waiting for more than an hour', { startBy: 3601n }],
    ['lock your stake', { revealWindow: 7n * 86_400n + 1n }],
    ['leaves only', { revealWindow: 3599n }],
  ])('whose times say: %s', ([words, change]) => {
    const objection = (offer) => objectionTo({ offer }, chain.network, 0n);
    const fine = { startBy: 3600n, revealWindow: 3600n };
    expect(objection(fine)).toBeUndefined();
    expect(objection({ ...fine, ...change })).toContain(words);
  });
});

describe('no Stake is signed', () => {
  const terms = { amount: STAKE, rules: 'fair', feeBps: 100 };
  async function refusal({ promised = {}, listed = terms, at = venue }) {
    const signed = [];
    const signer = new Signer(
      managerOf(user.key),
      standingRule((payload) => signed.push(payload) > 0),
    );
    const table = { session: rogue.session, terms: listed };
    const request = { venue: at, table, account: user, budget: STAKE };
    const circumstances = { promised: { amount: 0n, permits: [], ...promised }, cautions: [] };
    const { message } = await sitDown(signer, request, circumstances).catch((error) => error);
    expect(signed).toEqual([]);
    return message;
  }

  it('by the host’s own account', async () => {
    expect(await refusal({ at: { ...venue, provider: user.address } })).toContain(
      'cannot sit at one',
    );
  });

  it('with PKT that other tables have been promised', async () => {
    expect(await refusal({ promised: { amount: PURSE } })).toContain('has 0 PKT to play with');
  });

  it('at a table that is not the one listed, whose seat is then given back', async () => {
    const tap = await world.wiretap(rogue.url);
    const tapped = new HostClient(() => Promise.resolve(tap.url));
    onTestFinished(() => tapped.close());
    const scene = { listed: { ...terms, feeBps: 0 }, at: { ...venue, host: tapped } };
    expect(await refusal(scene)).toContain('not the ones that were listed');
    await expect.poll(() => tap.requests.map(({ method }) => method)).toContain('release');
  });

  it('at a table whose times are unsafe, however it was listed', async () => {
    const game = honestGame({ domain: world.domain, provider: world.host, terms });
    const reserve = async () => encodeTranscript(game.domain, [game.offer]);
    const at = { ...venue, host: { reserve, release: async () => {} } };
    expect(await refusal({ at })).toContain('waiting for more than an hour');
  });

  it('with a Permit that a waiting one would void', async () => {
    const promised = { amount: STAKE, permits: [{ nonce: 0n, value: STAKE }] };
    expect(await refusal({ promised })).toContain('Your budget is taken');
  });
});

it('a stored game is proved against the node, part by part', async () => {
  const prove = (deployment, domain = {}) =>
    proveAgain(
      chain,
      { deployment: { ...world.deployment, ...deployment } },
      { ...world.domain, ...domain },
    );
  await prove({});
  for (const forged of [{ token: stranger }, { verifier: stranger }, { escrowVersion: undefined }])
    await expect(prove(forged)).rejects.toThrow('names other contracts');
  for (const domain of [{ chainId: 1n }, { escrow: stranger }])
    await expect(prove({}, domain)).rejects.toThrow('names other contracts');
});

it('a host’s refusal is told without the secret that it may quote', async () => {
  const secret = id('secret');
  const tap = await world.wiretap(rogue.url);
  tap.onReply = ({ id }, _pass, send) =>
    send({ id, error: { code: 'no', message: `\u001b ${secret}` } });
  const client = new HostClient(() => Promise.resolve(tap.url));
  onTestFinished(() => client.close());
  await expect(client.lobby()).rejects.toThrow('The host says: “\\u001b …”');
});
