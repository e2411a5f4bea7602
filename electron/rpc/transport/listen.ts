import { once } from 'node:events';
import type { ListenOptions, Server, Socket } from 'node:net';
import { HongbaoError } from '#shared/errors';
import { fileError, systemErrorCode } from '../../storage/files';
import { MAX_CONNECTIONS } from '../limits';

export interface Listener {
  /** A URL, or a socket's path. */
  address: string;
  /** Hangs up on everyone, which withdraws their requests. */
  close(): Promise<void>;
}

/** Starts a server, and gives the function that stops it. `where` names the place in errors. */
export async function listen(server: Server, options: ListenOptions, where: string) {
  const sockets = new Set<Socket>();
  server.maxConnections = MAX_CONNECTIONS;
  server.on('connection', (socket) => {
    sockets.add(socket.on('close', () => sockets.delete(socket)));
  });
  await once(server.listen(options), 'listening').catch((error: unknown) => {
    if (systemErrorCode(error) !== 'EADDRINUSE') throw fileError('listen on', where, error);
    const message = `${where} is in use. Stop the other signer, or choose another place.`;
    throw new HongbaoError('already-exists', message);
  });
  // Failing to accept one connection, for want of descriptors say, is no reason to end.
  server.on('error', () => undefined);
  return async () => {
    const closed = once(server.close(), 'close');
    for (const socket of sockets) socket.destroy();
    await closed;
  };
}
