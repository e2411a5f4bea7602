import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { decodeMessage } from '#shared/game/transcript';
import {
  WIRE_VERSION,
  lobbySchema,
  requestSchema,
  type WireNotice,
  type WireRequest,
} from '#shared/game/wire';
import { firstIssue, type Hex } from '#shared/primitives';
import type { Lobby } from './lobby';
import type { HostContext } from './context';
import type { Limits } from './limits';
import type { Peer } from './peer';
import type { Visitor } from './reservations';

/** One player's connection: its subscriptions, and the answers to its requests. */
export class Connection implements Visitor {
  readonly sessions = new Set<Hex>();
  followsLobby = false;

  constructor(
    private readonly peer: Peer,
    readonly origin: string,
    private readonly context: HostContext,
    private readonly lobby: Lobby,
    private readonly limits: Limits,
  ) {
    peer.closed.subscribe(() => this.#releaseSeats());
    peer.serve(async (message) => {
      const request = requestSchema.safeParse(message);
      if (!request.success) throw new HongbaoError('invalid-input', firstIssue(request.error));
      return { result: await this.#answer(request.data) };
    });
  }

  notify(notice: WireNotice): void {
    this.peer.send(notice);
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
        const isGone = !this.peer.isOpen;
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

  #releaseSeats(): void {
    const { reservations } = this.lobby;
    for (const { session, player } of reservations.heldBy(this))
      reservations.release(session, player, this);
  }
}

function overLimit(limit: number, what: string): HongbaoError {
  return new HongbaoError('provider-refused', `The limit is ${limit} ${what} per connection.`);
}
