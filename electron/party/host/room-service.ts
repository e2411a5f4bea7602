import * as z from 'zod';
import { HongbaoError } from '#shared/errors';
import { aboutSchema, roomRequestSchema, roomSchema } from '#shared/party/wire';
import { firstIssue } from '#shared/primitives';
import type { Peer } from '../../game/host/peer';
import type { Identity, Room } from './room';

/** Changes within this time share one notice. */
const NOTICE_MS = 50;

/** Answers one guest's connection to the room, and keeps them told of it. */
export function serveRoom(peer: Peer, room: Room): void {
  let guest: (Identity & { disconnect: () => void }) | undefined;
  let notice: NodeJS.Timeout | undefined;
  const tell = () => {
    notice = undefined;
    if (guest) peer.send({ event: 'room', room: z.encode(roomSchema, room.stateFor(guest)) });
  };
  const unsubscribe = room.changed.subscribe(() => {
    if (room.isEnded) tell();
    else notice ??= setTimeout(tell, NOTICE_MS);
  });
  peer.closed.subscribe(() => {
    unsubscribe();
    clearTimeout(notice);
    guest?.disconnect();
  });

  peer.serve((message) => {
    const { data: request, error } = roomRequestSchema.safeParse(message);
    if (!request) throw new HongbaoError('invalid-input', firstIssue(error));
    if (request.method === 'about') return { result: z.encode(aboutSchema, room.about) };
    if (request.method === 'leave') {
      if (guest) room.leave(guest);
      return { result: {} };
    }
    const { address, pass, name, guard, wish } = request;
    if (guest && (guest.address !== address || guest.pass !== pass))
      throw new HongbaoError('invalid-input', 'One connection speaks for one guest.');
    room.attend({ address, pass, name, guard, wish });
    guest ??= { address, pass, disconnect: room.connect(address) };
    return { result: z.encode(roomSchema, room.stateFor(guest)) };
  });
}
