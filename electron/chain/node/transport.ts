import { RequestSocket } from '../../support/request-socket';
import { HttpTransport, MAX_REPLY_BYTES, TIMEOUT_MS, type Send } from './http-transport';

/** Carries JSON-RPC to one URL. Redirects are not followed: only configured hosts are contacted. */
export interface Transport {
  send: Send;
  isOpen(): boolean;
  close(): void;
}

/** `greet` runs first on every new connection, and throws to keep it from being used. */
export async function openTransport(
  url: URL,
  greet: (send: Send) => Promise<void>,
): Promise<Transport> {
  if (url.protocol.startsWith('http')) return new HttpTransport(url, greet);
  const socket = await RequestSocket.open(url.href.replace(/#.*/, ''), MAX_REPLY_BYTES);
  const send: Send = (method, params) =>
    socket.request({ jsonrpc: '2.0', method, params }, TIMEOUT_MS);
  await greet(send).catch((error: unknown) => {
    socket.close();
    throw error;
  });
  return { send, isOpen: () => socket.isOpen, close: () => socket.close() };
}
