import { once } from 'node:events';
import { connect, type ClientHttp2Session } from 'node:http2';
import { createServer, type Socket } from 'node:net';
import type HyperDHT from 'hyperdht';
import * as z from 'zod';
import { LinkError } from '../messages';
import { dial } from './dial';
import { ignore, splice } from './streams';

const ANSWER_MS = 6000;
const AUTHORITY = 'party';

/** The status with which the host answers, if it does. */
function hail(session: ClientHttp2Session): Promise<number | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), ANSWER_MS);
    const request = session.request({ ':method': 'HEAD' }).on('error', ignore).resume();
    request.on('response', (headers) => resolve(headers[':status']));
    request.on('close', () => {
      clearTimeout(timer);
      resolve(undefined);
    });
  });
}

/** The guest's end: a loopback port, and one stream to the host that its connections share. */
export class ReachedHost {
  readonly #door = createServer({ noDelay: true }, (socket) => this.#carry(socket));
  readonly #listening = once(this.#door.listen(0, '127.0.0.1'), 'listening');
  readonly #closing = new AbortController();
  #line: { session: ClientHttp2Session; hangUp: () => void } | undefined;
  #reaching: Promise<void> | undefined;

  constructor(
    private readonly dht: HyperDHT,
    readonly invite: { key: string; secret: string },
  ) {}

  /** The port, once the host has answered. */
  async reach(): Promise<number> {
    await this.#listening;
    await (this.#reaching ??= this.#hailOrDial().finally(() => (this.#reaching = undefined)));
    return z.object({ port: z.int() }).parse(this.#door.address()).port;
  }

  close(): void {
    this.#closing.abort();
    this.#door.close();
    this.#line?.hangUp();
  }

  get #session(): ClientHttp2Session | undefined {
    const session = this.#line?.session;
    return session?.closed || session?.destroyed ? undefined : session;
  }

  async #hailOrDial(): Promise<void> {
    if (this.#session && (await hail(this.#session)) === 200) return;
    this.#line?.hangUp();

    const peer = await dial(this.dht, this.invite, this.#closing.signal);
    const options = { createConnection: () => peer, settings: { enablePush: false } };
    const session = connect(`http://${AUTHORITY}`, options).on('error', ignore);
    const hangUp = () => {
      session.destroy();
      peer.destroy();
    };
    this.#line = { session, hangUp };
    const status = await hail(session);
    if (status === 200) return;
    hangUp();
    throw new LinkError(status === 503 ? 'full' : 'no-host', 'NO_WELCOME');
  }

  #carry(socket: Socket): void {
    const stream = this.#session?.request({ ':method': 'CONNECT', ':authority': AUTHORITY });
    if (stream) splice(socket, stream);
    else socket.destroy();
  }
}
