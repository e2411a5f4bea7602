import type { SystemProxy } from '../../support/proxy';
import { RequestSocket } from '../../support/request-socket';
import { MAX_REPLY_BYTES, TIMEOUT_MS, type Transport } from './transport';

export async function openSocketTransport(url: URL, proxy?: SystemProxy): Promise<Transport> {
  const socket = await RequestSocket.open(url.href.replace(/#.*/, ''), MAX_REPLY_BYTES, proxy);
  return {
    send: async (request, signal) => ({
      json: await socket.request({ jsonrpc: '2.0', ...request }, TIMEOUT_MS, signal),
    }),
    isIntact: () => socket.isOpen,
    close: () => socket.close(),
  };
}
