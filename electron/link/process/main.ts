// The link process. It alone talks to the DHT, and it is told nothing but what a link holds.
import { setTimeout as sleep } from 'node:timers/promises';
import type HyperDHT from 'hyperdht';
import { LinkError, questionSchema, type Answer, type Request } from '../messages';
import { codeOf, joinDht } from './dht';
import { ReachedHost } from './reached-host';
import { ServedParty } from './served-party';
import { ignore } from './streams';

const LEAVING_MS = 1000;
/** For the last packets to go out. */
const LINGER_MS = 50;

let dht: HyperDHT | undefined;
/** By seed. */
const parties = new Map<string, ServedParty>();
/** By key and secret, so that a wrong link does not displace a right one. */
const hosts = new Map<string, ReachedHost>();

function joined(): HyperDHT {
  if (!dht) throw new LinkError('broken', 'NOT_JOINED');
  return dht;
}

async function serve(request: Extract<Request, { do: 'serve' }>): Promise<string> {
  const party = parties.get(request.seed) ?? new ServedParty(joined(), request);
  parties.set(request.seed, party);
  try {
    return await party.announced;
  } catch (error) {
    await unserve(request.seed);
    throw error;
  }
}

async function unserve(seed: string): Promise<void> {
  const party = parties.get(seed);
  parties.delete(seed);
  await party?.close();
}

function reach(invite: Extract<Request, { do: 'reach' }>): Promise<number> {
  const name = invite.key + invite.secret;
  const host = hosts.get(name) ?? new ReachedHost(joined(), invite);
  hosts.set(name, host);
  return host.reach();
}

function forget(key: string): void {
  for (const [name, host] of hosts) {
    if (host.invite.key !== key) continue;
    hosts.delete(name);
    host.close();
  }
}

/** Hangs up, so that the other ends need not wait to notice our silence. */
async function leave(): Promise<never> {
  for (const host of hosts.values()) host.close();
  const unannounced = Promise.allSettled([...parties.keys()].map(unserve));
  await Promise.race([unannounced, sleep(LEAVING_MS)]);
  await sleep(LINGER_MS);
  process.exit();
}

function perform(request: Request): unknown {
  switch (request.do) {
    case 'join':
      dht ??= joinDht(request.bootstrap);
      return;
    case 'serve':
      return serve(request);
    case 'unserve':
      return unserve(request.seed);
    case 'reach':
      return reach(request);
    case 'forget':
      forget(request.key);
      return;
    case 'leave':
      return leave();
  }
}

async function answer(message: unknown): Promise<Answer> {
  const { id, request } = questionSchema.parse(message);
  try {
    return { id, result: await perform(request) };
  } catch (error) {
    const { trouble, detail } =
      error instanceof LinkError ? error : new LinkError('broken', codeOf(error));
    return { id, trouble, detail };
  }
}

if (process.send) {
  process.on('message', (message) => {
    void answer(message).then((reply) => process.send?.(reply, ignore));
  });
  process.on('disconnect', () => void leave());
} else {
  // Electron's utility process, which Chromium ends when the app does.
  const { parentPort } = process;
  parentPort.on('message', ({ data }) => {
    void answer(data).then((reply) => parentPort.postMessage(reply));
  });
}
// Ctrl-C reaches the whole process group, and the wallet may still have things to say.
process.on('SIGINT', ignore);
