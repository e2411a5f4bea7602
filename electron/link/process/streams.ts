import { Duplex } from 'node:stream';
import type { PeerStream } from 'hyperdht';
import { KEEP_ALIVE_MS } from './dht';

const LONGEST_SILENCE_MS = 4 * KEEP_ALIVE_MS;

/** For an error that is followed by `close`, which is where it is dealt with. */
export const ignore = () => undefined;

/** As a stream of Node's own, which closes if the peer falls silent. */
export function asDuplex(peer: PeerStream): Duplex {
  const duplex = new Duplex({
    read: () => peer.resume(),
    write(data: Buffer, _encoding, done) {
      if (peer.write(data)) done();
      else peer.once('drain', () => done());
    },
    final(done) {
      peer.destroy();
      done();
    },
    destroy(error, done) {
      peer.destroy();
      done(error);
    },
  });
  const close = () => duplex.destroy();
  peer.on('data', (data: Buffer) => duplex.push(data) || peer.pause());
  peer.on('error', ignore).on('end', close).on('close', close);
  peer.setTimeout(LONGEST_SILENCE_MS);
  return duplex.on('error', ignore);
}

/** Joins two streams both ways. When one closes, the other sends what it still holds, and closes. */
export function splice(one: Duplex, other: Duplex): void {
  for (const [from, to] of [
    [one, other],
    [other, one],
  ] as const) {
    from.on('error', ignore).on('close', () => to.end(() => to.destroy()));
    from.pipe(to);
  }
}
