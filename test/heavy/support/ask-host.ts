import { once } from 'node:events';
import { WebSocket } from 'ws';
import { verifyTranscript } from '#shared/game/verifier';
import { until } from '#test/support/world/world';

/** Asks a host, as any program may. */
export async function transcriptAt(url, session) {
  const socket = new WebSocket(url);
  await once(socket, 'open');
  socket.send(JSON.stringify({ id: 1, method: 'transcript', session }));
  const [reply] = await once(socket, 'message');
  socket.close();
  return JSON.parse(String(reply)).result?.transcript;
}

/** A Reveal that was sent may not have been taken yet: a host takes none before its Ready. */
export function untilHostHolds(count, url, session) {
  const held = async () => verifyTranscript(await transcriptAt(url, session)).game.secrets.size;
  return until(async () => (await held()) === count);
}
