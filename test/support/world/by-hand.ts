/** A real host, and players whose every message is the test's to sign. */
import { once } from 'node:events';
import { join } from 'node:path';
import { MaxUint256, Transaction, id } from 'ethers';
import { WebSocket } from 'ws';
import { startHost } from '#electron/game/host/host';
import { decodeEscrowCall } from '#electron/signing/escrow-call';
import { signDigest } from '#electron/support/secp256k1';
import { permitTypedData } from '#shared/game/permit';
import { commitmentTo } from '#shared/game/settlement';
import { encodeMessage } from '#shared/game/transcript';
import { verifyTranscript } from '#shared/game/verifier';
import { hashTypedData } from '#shared/typed-data';
import { connectNode } from '../connect';
import { party, signAs } from '../games';
import { managerOf } from '../memory-keys';
import { HOUR, PURSE, STAKE, until } from './world';

export const gameIn = ({ transcript }) => verifyTranscript(transcript).game;

export async function healthOf({ url }) {
  const response = await fetch(`${url.replace('ws', 'http')}health`);
  return { code: response.status, ...(await response.json()) };
}

/** What was broadcast through this proxy to the escrow, each once. */
export function callsSent(node) {
  const sent = node.requests.filter(({ method }) => method === 'eth_sendRawTransaction');
  return [...new Set(sent.map(({ params }) => params[0]))].map(
    (signed) => decodeEscrowCall(Transaction.from(signed).data) ?? { name: 'start' },
  );
}

/** Resolves once a host behind this proxy has looked at the chain anew, and acted on what it saw. */
export async function looksAgain(node) {
  const before = node.requests.length;
  const heads = () => node.requests.slice(before).filter(({ params }) => params[0] === 'latest');
  await until(() => heads().length >= 3);
}

/** One connection to a host, which a proxy in between may say comes `from` an address. */
export async function visit(world, url, from = undefined) {
  const socket = new WebSocket(url, { headers: from && { 'x-forwarded-for': from } });
  await once(socket, 'open');
  world.defer(() => socket.terminate());
  const waiting = [];
  socket.on('message', (data) => {
    const { id, ...reply } = JSON.parse(String(data));
    waiting[id]?.(reply);
  });
  const ask = (request) =>
    new Promise((resolve) =>
      socket.send(JSON.stringify({ ...request, id: waiting.push(resolve) - 1 })),
    );
  const firstTable = async () =>
    gameIn((await ask({ method: 'lobby' })).result.tables[0]).opening.session;
  const submit = (message, permit = undefined) =>
    ask({ method: 'submit', message: encodeMessage(message), permit });
  const stakeOf = (who, session, change = {}) =>
    signAs(who, world.domain, 'Stake', {
      session,
      provider: world.host.address,
      amount: STAKE,
      commitment: commitmentTo(secretOf(who)),
      ...change,
    });
  const reserve = (who, session, orAlike = undefined) =>
    ask({ method: 'reserve', session, player: who.address, orAlike });
  const read = async (session) => gameIn((await ask({ method: 'transcript', session })).result);
  const reveal = (who, session) =>
    submit(signAs(who, world.domain, 'Reveal', { session, secret: secretOf(who) }));
  const seat = async (players, session) => {
    for (const who of players) {
      const { error } = await submit(stakeOf(who, session));
      if (error) throw new Error(error.message);
    }
  };
  /** Fills a table, and resolves once the host has announced Ready. */
  async function begin(players) {
    const session = await firstTable();
    await seat(players, session);
    await until(async () => (await read(session)).seats);
    return session;
  }
  return { socket, ask, firstTable, submit, stakeOf, reserve, read, reveal, seat, begin };
}

export const secretOf = ({ address }) => id(`the secret of ${address}`);

/** Players with PKT, which they have allowed the escrow. */
export async function funded(world, count, prefix = 'player') {
  const players = Array.from({ length: count }, (_, at) => party(`${prefix} ${at}`));
  for (const who of players) await world.allow(await world.fund(who), PURSE);
  return players;
}

/** A host inside this process, with a first visitor. `events` holds what it has logged. */
export async function hostHere(world, options = {}) {
  const { rpc = world.node.url, confirmations, maxTables = 10, feeBps = 0, ...rest } = options;
  await world.allow(world.host, MaxUint256);
  const chain = await connectNode(rpc, confirmations);
  // Quick blocks, or a test's leaps in time would pass for the chain's pace.
  await chain.head();
  await world.node.rpc('anvil_mine', 40, 0);
  await chain.head();
  const events = [];
  const host = await startHost({
    chain,
    deployment: world.deployment,
    log: (_level, event, fields) => events.push({ event, ...fields }),
    outbox: world.outbox('host'),
    manager: managerOf(world.host.key),
    account: { address: world.host.address },
    folder: join(world.folder, 'host'),
    plan: {
      offers: [{ amount: STAKE, rules: 'fair', feeBps }],
      fillSeconds: 600,
      revealWindow: HOUR,
      maxTables,
    },
    listening: { host: '127.0.0.1', port: 0 },
    ...rest,
  });
  world.defer(() => host.stop().then(() => chain.close()));
  const logs = (event) => until(() => events.find((each) => each.event === event));
  return { ...host, ...(await visit(world, host.url)), events, logs };
}

/** A first Permit for one stake. */
export function permitBy({ deployment, domain }, who, change = {}) {
  const terms = { value: STAKE, nonce: 0n, deadline: MaxUint256 };
  const permit = { owner: who.address, spender: deployment.escrow, ...terms, ...change };
  const { digest } = hashTypedData(permitTypedData(domain.chainId, deployment.token, permit));
  return { ...permit, signature: signDigest(who.key, digest).serialized };
}
