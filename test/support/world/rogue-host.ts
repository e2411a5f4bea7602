import { once } from 'node:events';
import { WebSocketServer } from 'ws';
import { payoutsOf, settle } from '#shared/game/settlement';
import { decodeMessage, encodeTranscript } from '#shared/game/transcript';
import { honestGame, party } from '../games';
import { PURSE, STAKE, until } from './world';

/**
 * A host whose every move is the test's to make. Four of the seats are its own puppets; the wallet
 * under test takes the fifth.
 */
export async function startRogueHost(world, { domain = world.domain, ...offer } = {}) {
  const puppets = [];
  for (const seat of [0, 1, 2, 3]) puppets.push(await world.fund(party(`puppet ${seat}`)));
  for (const who of [world.host, ...puppets]) await world.allow(who, PURSE);

  const game = honestGame({
    domain,
    provider: world.host,
    players: [...puppets, party('nobody')],
    terms: { amount: STAKE, rules: 'fair', feeBps: 100 },
    startBy: (await world.node.latestBlock()).time + 600n,
    ...offer,
  });
  const { session, providerSecret } = game;
  const messages = [game.offer, ...game.stakes.slice(0, 4)];
  const received = {};
  const transcript = () => encodeTranscript(domain, messages);

  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  server.on('connection', (socket) => {
    socket.on('error', () => {});
    socket.on('message', (data) => {
      const { id, method, message, permit } = JSON.parse(String(data));
      const signed = message && decodeMessage(message);
      if (signed?.type === 'Stake' && !received.Stake) messages.push(signed);
      if (signed) received[signed.type] = { ...signed, permit };
      const lobby = {
        version: 1,
        ...domain,
        chainId: String(domain.chainId),
        provider: world.host.address,
      };
      const tables = [{ transcript: transcript(), seated: 4 }];
      socket.send(
        JSON.stringify({
          id,
          result: method === 'lobby' ? { ...lobby, tables } : { transcript: transcript() },
        }),
      );
    });
  });
  world.defer(() => {
    server.clients.forEach((client) => client.terminate());
    server.close();
  });

  const stakes = () => [...game.stakes.slice(0, 4), received.Stake];
  const secrets = () => [...game.secrets.slice(0, 4), received.Reveal.fields.secret];
  const send = async (makeCall) =>
    world.node.send(world.host.address, makeCall((await world.onChain(session)).game));
  return {
    session,
    received,
    messages,
    cancel: game.cancel,
    /** The puppets' are the first four. */
    stakes: game.stakes,
    puppetReveals: game.reveals.slice(0, 4),
    url: `ws://127.0.0.1:${server.address().port}/`,
    receives: (type) => until(() => received[type]),
    say(...more) {
      messages.push(...more);
      const notice = JSON.stringify({ event: 'table', session, transcript: transcript() });
      server.clients.forEach((client) => client.send(notice));
    },
    ready(seated = stakes()) {
      const commitments = seated.map(({ fields }) => fields.commitment);
      return game.sign(world.host, 'Ready', {
        session,
        players: seated.map(({ signer }) => signer),
        commitments,
      });
    },
    settleMessage(alter) {
      const payouts = alter(payoutsOf(settle(game.terms, providerSecret, secrets())));
      return game.sign(world.host, 'Settle', { session, secret: providerSecret, payouts });
    },
    start() {
      const { value, nonce, deadline, ...rest } = received.Stake.permit;
      const permit = {
        ...rest,
        value: BigInt(value),
        nonce: BigInt(nonce),
        deadline: BigInt(deadline),
      };
      return world.node.send(
        world.host.address,
        world.escrow.start(game.offer, stakes(), [permit]),
      );
    },
    settle: () => send((started) => world.escrow.settle(started, [...secrets(), providerSecret])),
    revealOwn: () => send((started) => world.escrow.reveal(started, 5, providerSecret)),
    /** Records its own secret and the puppets', which leaves the wallet the only one missing. */
    async revealAllButWallet() {
      for (const [seat, secret] of [...game.secrets.slice(0, 4).entries(), [5, providerSecret]]) {
        await send((started) => world.escrow.reveal(started, seat, secret));
      }
    },
  };
}
