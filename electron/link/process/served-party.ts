import { createServer, type ServerHttp2Session, type ServerHttp2Stream } from 'node:http2';
import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import HyperDHT, { type PeerStream, type Server } from 'hyperdht';
import { LINK_LIMITS, LinkError } from '../messages';
import { bytesOf, guestKeyPair } from './dht';
import { asDuplex, ignore, splice } from './streams';

/** A DHT node can replay a guest's handshake, but can say nothing after it. */
const FIRST_WORD_MS = 10_000;
const CHECK_ANNOUNCED_MS = 5000;

/**
 * The host's end. Getting through two routers can take many seconds, so a guest does it once, and
 * its connections share that stream as HTTP/2 does it: CONNECT opens one, HEAD asks who is there.
 */
export class ServedParty {
  /** Its key, once the DHT knows it. */
  readonly announced: Promise<string>;
  readonly #server: Server;
  readonly #peers = new Set<Duplex>();
  readonly #guests = new Set<ServerHttp2Session>();
  readonly #timer: NodeJS.Timeout;
  readonly #http = createServer({
    settings: { maxConcurrentStreams: 2 * LINK_LIMITS.connectionsPerGuest },
  });

  constructor(
    dht: HyperDHT,
    private readonly party: { seed: string; secret: string; port: number },
  ) {
    const keyPair = HyperDHT.keyPair(bytesOf(party.seed));
    const guestKey = guestKeyPair(keyPair.publicKey, party.secret).publicKey;
    this.#http.on('session', (session) => this.#attend(session));
    this.#server = dht.createServer(
      // A guest who names a relay would have us dial whomever it likes.
      { firewall: (key, { relayThrough }) => !key.equals(guestKey) || Boolean(relayThrough) },
      (peer) => this.#accept(peer),
    );
    this.announced = this.#server.listen(keyPair).then(() => {
      if (!this.#isAnnounced) throw new LinkError('no-dht');
      return `0x${keyPair.publicKey.toString('hex')}`;
    });
    // After an outage the library can wait five minutes before it announces again.
    this.#timer = setInterval(() => {
      if (!this.#isAnnounced) this.#server.refresh();
    }, CHECK_ANNOUNCED_MS);
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    for (const peer of this.#peers) peer.destroy();
    await this.#server.close();
  }

  get #isAnnounced(): boolean {
    return this.#server.relayAddresses.length > 0;
  }

  #accept(stream: PeerStream): void {
    const peer = asDuplex(stream);
    this.#peers.add(peer);
    peer.on('close', () => this.#peers.delete(peer));
    this.#http.emit('connection', peer);
  }

  #attend(session: ServerHttp2Session): void {
    const unadmitted = setTimeout(() => session.destroy(), FIRST_WORD_MS);
    const carried = new Set<ServerHttp2Stream>();
    session.on('close', () => this.#guests.delete(session));
    session.on('stream', (stream, headers) => {
      stream.on('error', ignore);
      if (stream.closed) return;
      if (this.#guests.size < LINK_LIMITS.guests) this.#guests.add(session);
      const isAdmitted = this.#guests.has(session);
      if (isAdmitted) clearTimeout(unadmitted);

      if (!isAdmitted || headers[':method'] !== 'CONNECT') {
        stream.respond({ ':status': isAdmitted ? 200 : 503 }, { endStream: true });
      } else if (carried.size >= LINK_LIMITS.connectionsPerGuest) {
        stream.destroy();
      } else {
        carried.add(stream);
        stream.on('close', () => carried.delete(stream)).respond();
        // Whatever address the guest asked for.
        splice(stream, connect({ host: '127.0.0.1', port: this.party.port, noDelay: true }));
      }
    });
  }
}
