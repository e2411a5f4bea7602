import { once } from 'node:events';
import type { Duplex } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type HyperDHT from 'hyperdht';
import { LinkError } from '../messages';
import { bytesOf, codeOf, guestKeyPair } from './dht';
import { asDuplex, ignore } from './streams';

/** A host gets through one hard router at a time, so a guest may have to wait for its turn. */
const PATIENCE_MS = 90_000;
/** What a router does is judged from a few packets, and some may have been lost. */
const TRIES_WHEN_HOPELESS = 3;
const RETRY_MS = 1000;

/** An encrypted stream to the host, through both routers. */
export async function dial(
  dht: HyperDHT,
  invite: { key: string; secret: string },
  signal: AbortSignal,
): Promise<Duplex> {
  const key = bytesOf(invite.key);
  const keyPair = guestKeyPair(key, invite.secret);
  const routers = { canBeJoined: false };
  const holepunch = () => (routers.canBeJoined = true);
  await dht.fullyBootstrapped();
  const deadline = Date.now() + PATIENCE_MS;

  for (let tries = 1; ; tries++) {
    const heardBefore = dht.stats.requests.responses;
    const peer = dht.connect(key, { keyPair, holepunch });
    try {
      await once(peer.on('error', ignore), 'connect', { signal });
      return asDuplex(peer);
    } catch (error) {
      peer.destroy();
      signal.throwIfAborted();
      const code = codeOf(error);
      if (dht.stats.requests.responses === heardBefore) throw new LinkError('no-dht', code);
      if (!/HOLEPUNCH|REMOTE_ABORTED/.test(code ?? '')) throw new LinkError('no-host', code);
      const isWorthMore = routers.canBeJoined ? Date.now() < deadline : tries < TRIES_WHEN_HOPELESS;
      if (!isWorthMore) throw new LinkError('routers', code);
    }
    await sleep(RETRY_MS, undefined, { signal });
  }
}
