import type WebSocket from 'ws';
import * as z from 'zod';
import { HongbaoError, hasCode, toFailure } from '#shared/errors';
import { MalformedError } from '#shared/game/rlp-cursor';
import { decodeMessage } from '#shared/game/transcript';
import {
  WIRE_VERSION,
  lobbySchema,
  requestSchema,
  type WireNotice,
  type WireRequest,
} from '#shared/game/wire';
import { firstIssue, type Hex } from '#shared/primitives';
import { jsonOfFrame } from '../../support/request-socket';
import { TokenBucket } from '../../support/token-bucket';
import type { Lobby } from './lobby';
import type { HostContext } from './context';
import type { Limits } from './limits';
import type { Visitor } from './reservations';

const POLICY_VIOLATION = 1008;
const withId = z.object({ id: z.int() });

/** One client's connection: its limits, its subscriptions, and the answers to its requests. */
export class Connection implements Visitor {
  readonly sessions = new Set<Hex>();
  followsLobby = false;
  #answeredPing = true;
  #inFlight = 0;
  readonly #rate: TokenBucket;

  constructor(
    private readonly socket: WebSocket,
    readonly origin: string,
    private readonly context: HostContext,
    private readonly lobby: Lobby,
    private readonly limits: Limits,
  ) {
    this.#rate = new TokenBucket(limits.requestBurst, limits.requestsPerSecond);
    socket.on('message', (data) => void this.#receive(jsonOfFrame(data)));
    socket.on('pong', () => (this.#answeredPing = true));
    // Such as a frame over the limit. The library closes the socket with the right code itself.
    socket.on('error', (error) =>
      context.log('warn', 'connection-failed', { message: error.message }),
    );
    socket.on('close', () => this.#releaseSeats());
  }

  notify(notice: WireNotice): void {
    this.#send(notice);
  }

  /** Drops a peer that did not answer the previous ping. */
  ping(): void {
    if (this.#answeredPing) this.socket.ping();
    else this.socket.terminate();
    this.#answeredPing = false;
  }

  async #receive(message: unknown): Promise<void> {
    if (this.socket.readyState !== this.socket.OPEN) return;
    const id = withId.safeParse(message).data?.id;
    if (!this.#rate.take() || id === undefined) {
      const why =
        id === undefined ? 'Send JSON objects with a whole-number id.' : 'Too many requests.';
      this.socket.close(POLICY_VIOLATION, why);
      return;
    }

    if (++this.#inFlight >= this.limits.requestsInFlight) this.socket.pause();
    try {
      const request = requestSchema.safeParse(message);
      if (!request.success) throw new HongbaoError('invalid-input', firstIssue(request.error));
      this.#send({ id, result: await this.#answer(request.data) });
    } catch (error) {
      this.#send({ id, error: this.#forClient(error) });
    }
    if (--this.#inFlight < this.limits.requestsInFlight) this.socket.resume();
  }

  async #answer(request: WireRequest): Promise<object> {
    const { lobby, context, limits } = this;
    switch (request.method) {
      case 'lobby': {
        this.followsLobby = request.subscribe ?? this.followsLobby;
        const listed = await (request.occupied ? lobby.occupied(this) : lobby.onOffer(this));
        const tables = listed.map(({ record }) => ({
          transcript: record.transcript,
          seated: record.seated.length,
        }));
        const { chainId } = context.network;
        const host = {
          chainId,
          escrow: context.deployment.escrow,
          provider: context.account.address,
        };
        return z.encode(lobbySchema, { version: WIRE_VERSION, ...host, tables });
      }
      case 'reserve': {
        const { session, player, orAlike = false } = request;
        const table = await lobby.reserve(session, player, this, orAlike);
        // Counted afterwards, so that requests made together cannot all slip under the limit.
        const isGone = this.socket.readyState !== this.socket.OPEN;
        if (isGone || lobby.reservations.heldBy(this).length > limits.reservationsPerConnection) {
          lobby.reservations.release(table.session, player, this);
          throw overLimit(limits.reservationsPerConnection, 'seats reserved');
        }
        return { transcript: table.record.transcript };
      }
      case 'release':
        lobby.reservations.release(request.session, request.player, this);
        return {};
      case 'submit': {
        const table = await lobby.submit(decodeMessage(request.message), this, request.permit);
        return { transcript: table.record.transcript };
      }
      case 'transcript': {
        const { session, subscribe } = request;
        if (subscribe === false) this.sessions.delete(session);
        if (subscribe && !this.sessions.has(session)) {
          if (this.sessions.size >= limits.subscriptionsPerConnection) {
            throw overLimit(limits.subscriptionsPerConnection, 'games followed');
          }
          this.sessions.add(session);
        }
        return { transcript: await lobby.transcript(session) };
      }
    }
  }

  /** The host's own troubles, with their paths and node errors, stay in its log. */
  #forClient(error: unknown): { code: string; message: string } {
    if (error instanceof MalformedError) {
      return { code: 'invalid-input', message: `malformed: ${error.message}.` };
    }
    const told = ['invalid-input', 'provider-refused', 'insufficient-funds', 'not-found'] as const;
    if (hasCode(error, ...told)) return { code: error.code, message: error.message.slice(0, 300) };
    this.context.log('warn', 'request-failed', { ...toFailure(error) });
    return { code: 'unavailable', message: 'The host cannot do that just now. Try again.' };
  }

  #send(message: object): void {
    if (this.socket.bufferedAmount > this.limits.unreadBytes) this.socket.terminate();
    else if (this.socket.readyState === this.socket.OPEN) this.socket.send(JSON.stringify(message));
  }

  #releaseSeats(): void {
    const { reservations } = this.lobby;
    for (const { session, player } of reservations.heldBy(this))
      reservations.release(session, player, this);
  }
}

function overLimit(limit: number, what: string): HongbaoError {
  return new HongbaoError('provider-refused', `The limit is ${limit} ${what} per connection.`);
}
